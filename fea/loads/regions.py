"""The regions that a user may load or hold, and whether the supports hold the bucket."""

from collections.abc import Mapping, Sequence

import numpy as np

from fea.arrays import Vec3, position
from fea.bucket.outline import Outline
from fea.errors import InputError
from fea.loads.case import DIRECTIONS, Direction, RegionLoad, Support
from fea.phrases import phrase, plain_quantity
from fea.reading.names import folded, suggestion
from fea.symbols import named

_USUAL_PATCH = 0.08  # of the tip radius; assumed


def usual_patch(outline: Outline) -> float:
    """Return the diameter that a stone or a hook bears on, unless it is stated."""
    return float(f"{_USUAL_PATCH * outline.tip_radius:.2g}")


def is_plate(region: str, outline: Outline) -> bool:
    """Return whether a load at a point of this region is local. Pins and teeth take it whole."""
    teeth = "tooth 1", *outline.contacts
    return region in (*outline.part_names, "lip", "inside") and region not in teeth


def patch_sentence(load: RegionLoad, stated: object) -> str:
    assert load.at is not None and load.patch is not None
    size = plain_quantity(load.patch, "mm") + ("" if stated else " (assumed)")
    text = "The load is on a patch {} across, where the {} is nearest {}."
    return phrase(text, size, named(load.region), position(np.array(load.at)))


def centres(outline: Outline) -> dict[str, Vec3]:
    """Return where a force on each region acts, unless it says otherwise."""
    return {
        **dict(zip(outline.part_names, outline.part_centres, strict=True)),
        "inside": outline.capacity.centre,
        "A3": outline.arm_pin.middle,
        "A11": outline.link_pin.middle,
        "teeth": outline.contact(None)[1],
        **outline.contacts,
        "tooth 1": outline.tips[0],  # of a plain edge, all of it
        "lip": outline.lip_centre,
    }


def region_named(name: str, outline: Outline) -> str:
    known = centres(outline)
    for region in known:
        if folded(region) == folded(name):
            return region
    if folded(name) == "a4":
        return "teeth"
    raise InputError(f'the bucket has no region "{name}". {suggestion(name, known)}')


def supports_from(
    stated: Mapping[str, Sequence[Direction]], outline: Outline
) -> tuple[Support, ...]:
    holds: dict[str, set[Direction]] = {}
    for name, directions in stated.items():
        holds.setdefault(region_named(name, outline), set()).update(directions)
    on_teeth = [region for region in holds if region in ("teeth", "tooth 1", *outline.contacts)]
    supports = []
    for region, held in holds.items():
        if region in ("A3", "A11") and held >= {"x", "y"}:  # each of the pin's two bores is held
            held.update(("rx", "ry"))
        label = "A4" if on_teeth == [region] else region
        supports.append(Support(label, region, tuple(d for d in DIRECTIONS if d in held)))
    _refuse_mechanism(supports, outline)
    return tuple(supports)


def _refuse_mechanism(supports: Sequence[Support], outline: Outline) -> None:
    located = centres(outline)
    rows = []
    for support in supports:
        motion = np.eye(6)  # of the region, for each rigid-body motion about A3
        motion[:3, 3:] = np.cross(np.eye(3), located[support.region]).T / outline.tip_radius
        rows += [motion[DIRECTIONS.index(direction)] for direction in support.holds]
    _, stiffness, motions = np.linalg.svd(np.array(rows))
    if np.count_nonzero(stiffness > 1e-2) < 6:
        free = DIRECTIONS[int(np.argmax(abs(motions[-1])))]
        how = f"turn about {free[1]}" if free.startswith("r") else f"slide along {free}"
        raise InputError(
            f"the supports leave the bucket free to {how}. "
            'A set that holds it is A3 = ["x", "y", "z"] with teeth = ["y"].'
        )
