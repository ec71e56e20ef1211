"""What a drawn bowl holds, whatever its sides and its lip's edge do across the width."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.ndimage import grey_dilation, grey_erosion
from scipy.spatial import KDTree

from fea.arrays import Floats, vec3
from fea.bucket.cad.features.bowl import Bowl, encloses, side_levels
from fea.bucket.cad.features.tips import front_line
from fea.bucket.cad.surface import Tessellation
from fea.bucket.capacity import capacity
from fea.bucket.outline import Capacity

_GRID = 28
_WIDEST_TOOTH = 0.15  # of the reach from the pins to the lip


def hollow_capacity(
    outside: Tessellation, bowl: Bowl, moved: Callable[[Floats], Floats], section: Floats
) -> Capacity:
    """Return the capacity. At each z the strike plane runs from the top beam to the lip.

    `moved` takes points from the bowl's frame to the bucket's, which the result and the cavity's
    `section` are in.
    """
    prism = capacity(bowl.cavity, bowl.inner_width)
    points, widths = _widths(outside, bowl)
    shift = widths @ points / widths.sum() - points.mean(axis=0)
    between_sides = prism.struck * widths.mean() / bowl.inner_width

    height = abs((bowl.cavity[0] - bowl.cavity[-1]) @ bowl.up[:2])
    over_spade = _edge_lead(outside, bowl) * height / 2 * bowl.inner_width
    struck = float(between_sides + over_spade)
    spade_centre = bowl.cavity[[0, -1, -1]].mean(0)
    moment = between_sides * (prism.centre[:2] + shift) + over_spade * spade_centre
    centre = vec3(moved(np.r_[moment / struck, bowl.middle[2]]))
    moved_prism = capacity(section, bowl.inner_width)
    return replace(
        moved_prism,
        floor=(*moved_prism.floor[:2], centre[2]),
        struck=struck,
        heaped_sae=prism.heaped_sae + struck - prism.struck,
        heaped_cece=prism.heaped_cece + struck - prism.struck,
        centre=centre,
    )


def _widths(outside: Tessellation, bowl: Bowl) -> tuple[Floats, Floats]:
    """Return a grid over the section, and the width between the sides at each of its points."""
    steps = (np.arange(_GRID) + 0.5) / _GRID
    grid = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    points = bowl.cavity.min(axis=0) + grid * np.ptp(bowl.cavity, axis=0)
    points = points[encloses(bowl.cavity, points)]
    sides = side_levels(outside, np.c_[points, np.full(len(points), bowl.middle[2])])
    # A point that looks through a hole, or over a side's edge, takes its neighbour's width.
    seen = np.isfinite(sides).all(axis=1)
    return points, np.diff(sides[seen]).ravel()[KDTree(points[seen]).query(points)[1]]


def _edge_lead(outside: Tessellation, bowl: Bowl) -> float:
    """Return how far the lip's edge, without teeth, stands ahead of the section's on average."""
    z, foremost = front_line(outside, bowl)
    ahead = ((foremost - bowl.edge) @ bowl.forward)[abs(z - bowl.middle[2]) < bowl.inner_width / 2]
    strips = min(int(_WIDEST_TOOTH * bowl.reach / (z[1] - z[0])), len(ahead) - 1) | 1
    eroded = grey_erosion(ahead, strips, mode="constant", cval=-np.inf)
    return float(grey_dilation(eroded, strips, mode="constant", cval=-np.inf).mean())
