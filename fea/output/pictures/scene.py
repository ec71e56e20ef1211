"""A field on the bucket's skin, and the views of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fea.arrays import Bools, Floats, Ints
from fea.output.cells import rounded_down
from fea.output.pictures.camera import Camera, best_cameras
from fea.output.pictures.surface import surface_of
from fea.output.us_units import sentence, shown_unit
from fea.output.vtu import read_array
from fea.solver.mesh import TetMesh
from fea.strength.assessment import HotSpot

_MOST_TRIANGLES = 400_000


@dataclass(frozen=True)
class Legend:
    subject: str  # stored in the picture's file
    title: str
    subtitle: str
    quantity: str
    yield_strength: float | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    legend: Legend
    points: Floats
    triangles: Ints
    values: Floats
    spots: Floats
    views: list[tuple[Camera, Bools]]  # with the spots that each sees
    numbers: list[dict[int, int]] | None = None  # of each view's spots; by default all, from 1
    scale: float = 0.0  # the top of a colour bar that other scenes share

    @property
    def top(self) -> float:
        """Of the colour bar."""
        return max(float(self.values.max()), self.scale, 1e-9)

    def in_shown_units(self) -> "Scene":
        """Of a scene of stress."""
        (unit, size), old = shown_unit("MPa"), self.legend
        words = subject(old.subject), old.title, sentence(old.subtitle)
        strength = old.yield_strength and old.yield_strength / size
        legend = Legend(*words, old.quantity.replace("MPa", unit), strength)
        return replace(self, legend=legend, values=self.values / size, scale=self.scale / size)


def subject(case: str) -> str:
    """What tells a picture of stress from another."""
    unit, _ = shown_unit("MPa")
    return case if unit == "MPa" else f"{case}, in {unit}"


def scene_of(case: str, hot_spots: Sequence[HotSpot], vtu: Path, mesh: TetMesh) -> Scene:
    surface = surface_of(mesh, _MOST_TRIANGLES)
    spots = np.array([spot.position_mm for spot in hot_spots])
    outline = surface_of(mesh, min(len(mesh.boundary.nodes), _MOST_TRIANGLES))
    visible = np.array([not spot.hidden for spot in hot_spots])
    views = [
        (camera, seen & visible)
        for camera, seen in best_cameras(spots, outline.points, outline.triangles)
    ]
    values = surface.values(read_array(vtu, "design_stress"))
    worst = hot_spots[0]
    hidden = ", hidden inside the steel," * worst.hidden
    legend = Legend(
        case,
        f"{case[:45]}: safety factor {rounded_down(worst.safety_factor)}",
        f"Hot spot 1: {worst.design_stress_MPa:.0f} MPa{hidden} at {worst.name}",
        "Design stress on the surface, MPa",
        worst.yield_strength_MPa,
    )
    return Scene(legend, surface.points, surface.triangles, values, spots, views)


def field_scene(legend: Legend, mesh: TetMesh, field: Floats, spots: Floats) -> Scene:
    """`field` is at the nodes."""
    surface = surface_of(mesh, _MOST_TRIANGLES)
    outline = surface_of(mesh, min(len(mesh.boundary.nodes), _MOST_TRIANGLES))
    views = best_cameras(spots, outline.points, outline.triangles)
    return Scene(legend, surface.points, surface.triangles, surface.values(field), spots, views)
