"""Longer or shorter teeth on the same bowl.

The bucket frame runs through the tips, so it turns with them, and what is measured in it changes.
"""

import cmath

from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.bucket.parametric.profile import Profile


def on_nominal_bowl(bucket: ParametricBucket) -> ParametricBucket:
    """Return the bucket that keeps the bowl drawn for `nominal_length`, with its own teeth."""
    teeth = bucket.teeth
    if teeth is None or teeth.nominal_length is None:
        return bucket
    changes: dict[str, float | None] = {"teeth.nominal_length": None}
    if longer := teeth.length - teeth.nominal_length:
        centre, radius = Profile(bucket.with_values({"teeth.length": teeth.nominal_length})).heel
        tip_radius, turn = cmath.polar(bucket.tip_radius + cmath.rect(longer, -bucket.floor_angle))
        changes |= {
            "tip_radius": tip_radius,
            "floor_angle": bucket.floor_angle + turn,
            "pins.angle": bucket.pins.angle - turn,
        }
        if bucket.heel_ratio or bucket.depth_angle:  # its two radii must meet where they did
            changes["depth_angle"] = (bucket.depth_angle or 0) - turn
        else:
            changes["depth"] = (complex(*centre) * cmath.rect(1, -turn)).imag + radius
    return bucket.with_values(changes)
