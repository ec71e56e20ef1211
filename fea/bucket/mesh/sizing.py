"""How large the elements should be where."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Bools, Floats
from fea.bucket.mesh.plates import IN_PLATES
from fea.bucket.mesh.toes import Toes, from_junction, spans
from fea.bucket.outline import Outline
from fea.bucket.round_off import SIZING, snapped

PRESETS = {"coarse": 1.8, "default": 1.0, "fine": 0.65}

_GROWTH = 1.0  # of the element size per unit of distance from a refined place
_PER_TIP_RADIUS = 30
_PER_CIRCLE = 24
_PLATE_RADIUS = 0.6  # of the default size: the reach of one face of the sketch
_AT_HINGES, _HINGING = 2.0, 0.3  # the size in thicknesses, at toes with more than this indicator
# At a toe with this refinement indicator, elements are this share of the gauge. Below the first it
# is not refined.
_INDICATORS, _HOT_SIZES = (0.1, 0.2, 0.4, 0.7), (1.2, 0.55, 0.3, 0.15)
# Stress peaks where toes end or meet. Along a plain run it is smooth, and that share grows: by so
# much for each thickness from a junction, up to so many times.
_ALONG_RUN, _ON_RUN = 1.2, 5.0
_HOT_RADIUS = 0.2
# Stress is more singular on a plate's edge. Its error comes from the elements on the toe itself.
_EDGE_HOT_SHARE, _EDGE_HOT_RADIUS = 0.3, 0.1
# A strip of plate between two walls bends to an S, and locks unless so many elements span it. Its
# toes are coarsened less along their run. Under so many thicknesses their own grading fills it.
_ACROSS_STRIP, _NARROWEST = 8, 3
_IN_EARS = 0.4  # of the general size: the ears carry several times the digging force
_FINEST = 0.11  # of the general size, so that one thin feature cannot flood the mesh


@dataclass(frozen=True, eq=False)
class Sizing:
    """Elements are `near` in size within `radius` of each point, and grow from there to `size`."""

    size: float
    growth: float
    per_circle: float
    points: Floats = field(default_factory=lambda: np.empty((0, 3)))
    near: Floats = field(default_factory=lambda: np.empty(0))
    radius: Floats = field(default_factory=lambda: np.empty(0))

    def refined(self, points: Floats, near: Floats | float, radius: Floats | float) -> "Sizing":
        sizes, radii, _ = np.broadcast_arrays(near, radius, points[:, 0])
        points, sizes, radii = (snapped(each, SIZING) for each in (points, sizes, radii))
        finer = sizes < self.size
        return replace(
            self,
            points=np.vstack([self.points, points[finer]]),
            near=np.r_[self.near, sizes[finer]],
            radius=np.r_[self.radius, radii[finer]],
        )

    def at(self, places: Floats) -> Floats:
        if len(self.points) == 0:
            return np.full(len(places), self.size)
        distance, nearest = KDTree(self.points).query(places, k=[1, 2, 4, 8], eps=0.1)
        nearest = np.minimum(nearest, len(self.points) - 1)
        grown = self.near[nearest] + self.growth * np.maximum(distance - self.radius[nearest], 0)
        sizes: Floats = np.minimum(grown.min(axis=1), self.size)
        return sizes


def default_size(outline: Outline) -> float:
    return float(f"{outline.tip_radius / _PER_TIP_RADIUS:.2g}")


def element_size(choice: str | float, outline: Outline) -> float:
    """The general element size for "coarse", "default", "fine" or a length."""
    return PRESETS[choice] * default_size(outline) if isinstance(choice, str) else choice


def uniform_sizing(size: float) -> Sizing:
    return Sizing(size, _GROWTH, _PER_CIRCLE)


def plate_sizing(size: float, outline: Outline, plates: Floats) -> Sizing:
    """Return the sizes of an ungraded mesh. `plates` are as `thin_plates` gives them."""
    scale = size / default_size(outline)
    plain = Sizing(size, scale * _GROWTH, max(_PER_CIRCLE / scale, 12))
    near = scale * IN_PLATES * plates[:, 3]
    return plain.refined(plates[:, :3], near, _PLATE_RADIUS * default_size(outline))


def spot_sizing(plain: Sizing, outline: Outline, spots: Floats) -> Sizing:
    """Return `plain`, refined at `spots`: rows of a place, its default size and its radius."""
    scale = plain.size / default_size(outline)
    return plain.refined(spots[:, :3], scale * spots[:, 3], spots[:, 4])


def no_spots() -> Floats:
    return np.empty((0, 5))


def hinge_spots(toes: Toes, indicator: Floats) -> Floats:
    """Return the spots at which a plate may fold along a hot toe. Large elements cannot hinge."""
    size = _AT_HINGES * toes.thickness
    return np.column_stack([toes.position, size, size])[indicator > _HINGING]


def toe_sizing(plain: Sizing, scale: float, toes: Toes, indicator: Floats) -> Sizing:
    """Return `plain`, refined at the hot toes. `scale` is its size over the default size."""
    # A gauge that another toe cuts short still gets as many elements as a full one.
    across = np.where(toes.hemmed_in, toes.run / 2, toes.run)
    gauge = np.clip(across, toes.thickness / 2, toes.thickness)
    near = scale * gauge * np.exp(np.interp(indicator, _INDICATORS, np.log(_HOT_SIZES)))
    span = spans(toes)
    in_strip = (indicator > _HINGING) & (span > _NARROWEST * toes.thickness) & np.isfinite(span)
    in_strip &= ~toes.on_edge
    on_run = np.where(in_strip, span / (_NARROWEST * toes.thickness), np.inf).clip(2, _ON_RUN)
    near *= np.clip(1 + _ALONG_RUN * (from_junction(toes) - 1), 1, on_run)
    near[toes.on_edge] *= _EDGE_HOT_SHARE
    reach = gauge * np.where(toes.on_edge, _EDGE_HOT_RADIUS, _HOT_RADIUS)
    centres = toes.position + (reach * ~toes.on_edge)[:, None] * toes.away
    hot = is_refined(indicator)
    across_strips = _strip_sizing(plain, scale, toes.take(in_strip), span[in_strip])
    return across_strips.refined(centres[hot], near[hot], reach[hot])


def evened_in_strips(toes: Toes, indicator: Floats, size: float) -> Floats:
    """Return the indicator, raised in narrow strips to the greatest within one element.

    A mesh of this `size` has one element across such a strip, and reads it up to three times out.
    """
    span = spans(toes)
    narrow = np.flatnonzero((span > _NARROWEST * toes.thickness) & (span < size) & ~toes.on_edge)
    pairs = narrow[KDTree(toes.position[narrow]).query_pairs(size, output_type="ndarray")]
    own, other = np.r_[pairs, pairs[:, ::-1]].T
    evened = indicator.copy()
    np.maximum.at(evened, own, indicator[other] * (toes.plate[own] == toes.plate[other]))
    return evened


def _strip_sizing(plain: Sizing, scale: float, toes: Toes, span: Floats) -> Sizing:
    middles = toes.position + span[:, None] / 2 * toes.away
    near = scale * np.maximum(span / _ACROSS_STRIP, toes.thickness)
    return plain.refined(middles, near, span / 2)


def is_refined(indicator: Floats) -> Bools:
    return indicator > _INDICATORS[0]


def graded_sizing(plain: Sizing, outline: Outline, toes: Toes, indicator: Floats) -> Sizing:
    """Return `plain`, refined at the hot toes, the bores and the ears.

    Every size is in proportion to the general one, so a convergence study refines all places alike.
    """
    size = plain.size
    sizing = toe_sizing(plain, size / default_size(outline), toes, indicator)
    turn = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    pins = outline.arm_pin, outline.link_pin
    for pin in pins:
        ring = np.c_[np.cos(turn), np.sin(turn)] * pin.diameter / 2 + pin.centre
        near = max(np.pi * pin.diameter / sizing.per_circle, _FINEST * size)
        for low, high in pin.seats or pin.bores:
            for z in np.linspace(low, high, 2 + int(6 * (high - low) / pin.diameter)):
                sizing = sizing.refined(np.c_[ring, np.full(24, z)], near, pin.diameter / 10)
    for bore in outline.arm_pin.bores:
        spans = bore, min(outline.link_pin.bores, key=lambda other: abs(sum(other) - sum(bore)))
        ends = [(*pin.centre, sum(span) / 2) for pin, span in zip(pins, spans, strict=True)]
        line = np.linspace(ends[0], ends[1], 12)
        sizing = sizing.refined(line, _IN_EARS * size, 1.5 * outline.arm_pin.diameter)
    return sizing
