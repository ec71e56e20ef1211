"""From one case's stresses to its safety factor, its hot spots and its fields."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from fea.arrays import Floats, Vec3, most_severe, vec3
from fea.bucket.solid import Solid
from fea.lazy import lazy
from fea.solver.mesh import TetMesh
from fea.solver.stress import StressRecovery, von_mises
from fea.strength.design import DesignPoints
from fea.strength.places import Place, Places

HOT_SPOTS = 8
GREATEST_SAFETY_FACTOR = 1e6  # stands for "no stress", as JSON has no infinity


class HotSpot(Place):
    design_stress_MPa: float
    yield_strength_MPa: float
    safety_factor: float
    peak_von_mises_MPa: float
    """The greatest nodal stress at this spot."""
    peak_singular: bool
    """Whether that peak stands in a sharp corner, and so depends on the mesh."""
    hidden: bool = False
    """Inside the steel, where no picture of the surface shows it."""


@dataclass(frozen=True, eq=False)
class Assessment:
    hot_spots: tuple[HotSpot, ...]  # lowest safety factor first
    raw_peak: float
    raw_peak_position: Vec3
    raw_peak_singular: bool
    part_stress: Floats  # the greatest design stress in each part
    part_safety_factor: Floats  # and the least of each, its welds included
    fields: dict[str, Floats]  # at the nodes, by their names in a VTU

    @property
    def governing(self) -> HotSpot:
        return self.hot_spots[0]


@dataclass(frozen=True, eq=False)
class Assessor:
    """All that turns a displacement into design stresses and hot spots."""

    solid: Solid
    mesh: TetMesh
    recovery: StressRecovery
    points: DesignPoints
    places: Places


class StressField:
    """The stress of one displacement. Each form of it is worked out once, when first needed."""

    def __init__(self, assessor: Assessor, displacement: Floats) -> None:
        self._assessor, self._displacement = assessor, displacement

    @lazy
    def at_gauss_points(self) -> Floats:
        return self._assessor.recovery.at_gauss_points(self._displacement)

    @lazy
    def at_sites(self) -> Floats:
        return self._assessor.recovery.at_sites(self.at_gauss_points)

    @lazy
    def _at_design_points(self) -> Floats:
        return self._assessor.points.stress(self.at_gauss_points, self.at_sites)

    @lazy
    def von_mises(self) -> Floats:
        """Return the von Mises stress at each design point, in bought parts too."""
        return von_mises(self._at_design_points)

    @lazy
    def design(self) -> Floats:
        """Return the same, but zero in parts that are not judged."""
        return self.von_mises * self._assessor.points.judged

    @property
    def design_tensors(self) -> Floats:
        """Return its (points, 6) tensors. They are linear, so load cases can be superposed."""
        return self._assessor.points.judged[:, None] * self._at_design_points

    @lazy
    def assessment(self) -> Assessment:
        assessor, at_sites = self._assessor, self.at_sites
        points, site_node = assessor.points, assessor.recovery.site_node
        raw = von_mises(at_sites)
        site = most_severe(site_node, np.arange(len(raw)), raw, len(assessor.mesh.points))
        raw = raw[site]
        every, design = self.von_mises, self.design
        usage = design / points.yield_strength
        shown = points.worst_point(usage)
        part_stress, part_usage = np.zeros((2, len(assessor.solid.parts)))
        np.maximum.at(part_usage, points.part, usage)
        np.maximum.at(part_stress, points.part, every)
        return Assessment(
            hot_spots=tuple(
                self._hot_spot(point, design, raw)
                for point in islice(assessor.places.distinct(usage), HOT_SPOTS)
            ),
            raw_peak=float(raw.max()),
            raw_peak_position=vec3(assessor.mesh.points[raw.argmax()]),
            raw_peak_singular=bool(points.singular_node[raw.argmax()]),
            part_stress=part_stress,
            part_safety_factor=safety_factor(part_usage),
            fields={
                "stress": at_sites[site],
                "von_mises": raw,
                "design_stress": design[shown],
                "safety_factor": safety_factor(usage[shown]),
            },
        )

    def _hot_spot(self, point: int, design: Floats, raw: Floats) -> HotSpot:
        assessor, points = self._assessor, self._assessor.points
        near = assessor.mesh.nodes_within(points.position[point], assessor.places.radius)
        peak = near[raw[near].argmax()]
        return HotSpot(
            **dict(assessor.places.describe(point)),
            design_stress_MPa=float(design[point]),
            yield_strength_MPa=float(points.yield_strength[point]),
            safety_factor=float(safety_factor(design[point] / points.yield_strength[point])),
            peak_von_mises_MPa=float(raw[peak]),
            hidden=bool(points.inside[point]),
            peak_singular=bool(points.singular_node[peak]),
        )


def safety_factor(usage: Floats) -> Floats:
    """Return the reciprocal of `usage`, which is design stress over yield strength."""
    return 1 / np.maximum(usage, 1 / GREATEST_SAFETY_FACTOR)
