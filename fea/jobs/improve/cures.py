"""The cures that a fabricator would try, for one failure mode at one place."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fea.bucket.build import build_solid
from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.bucket.parametric.profile import Profile
from fea.joints.inputs import PIN_STEEL, STRONGER_PIN_STEEL
from fea.materials.steels import find_steel
from fea.phrases import joined, phrase, quantity
from fea.strength.modes import Mode
from fea.study.sizing_file import SizingSpec
from fea.study.study import Study
from fea.study.welds_file import WeldsSpec

_STRONGER = "S460N", "S690QL", "Hardox 450"
_MATCHING_FILLER = 690.0


@dataclass(frozen=True)
class Cure:
    title: str
    settings: Mapping[str, Any]
    is_repair: bool = False
    replaces: str = ""  # of the cures that have the same, a combination names only the last
    adds_part: bool = False  # only the solid shows if that runs into another


def cures(study: Study, mode: Mode) -> Iterator[Cure]:
    """Yield the cures, the likeliest first. Some may not fit the bucket."""
    bucket, groups = study.bucket, mode.groups
    is_weld = mode.mode == "welds" or mode.root_of is not None
    if mode.mode == "pins":
        yield from _of_pins(study)
    if is_weld:
        yield from _larger_welds(study, mode)
    elif mode.mode == "fatigue":
        yield from _treatments(study, groups)
    if isinstance(bucket, ParametricBucket):
        if mode.mode == "bolts" and (edge := bucket.bolt_on_edge):
            key = "bucket.bolt_on_edge."
            yield Cure("bolts of grade 12.9", {key + "bolt_grade": "12.9"}, True)
            yield Cure(f"{edge.bolts + 2} bolts", {key + "bolts": edge.bolts + 2}, False, "bolts")
        yield from _plates(study, bucket, groups, steps=1)
        yield from _shapes(bucket, groups)
        if mode.position_mm:
            yield from _patches(bucket, groups, np.array(mode.position_mm))
        yield from _plates(study, bucket, groups, steps=2)
    if mode.mode not in ("buckling", "pins") and (
        mode.mode != "fatigue" or not mode.within_validity
    ):
        yield from _steels(study, groups)


def _words(group: str) -> str:
    return group.replace("_", " ").replace("s.", " ")


def _of_pins(study: Study) -> Iterator[Cure]:
    if (study.joints.pin_steel or PIN_STEEL) != STRONGER_PIN_STEEL:
        yield Cure(f"pins of {STRONGER_PIN_STEEL}", {"joints.pin_steel": STRONGER_PIN_STEEL}, True)
    if study.joints.clearance:
        joints = study.joints.model_dump(mode="json", exclude_none=True, exclude={"clearance"})
        yield Cure("bores rebushed to a new fit", {"joints": joints}, True)


def _on_seam(study: Study, groups: Sequence[str], **keys: Any) -> dict[str, Any]:
    """Return the setting that gives one seam these keys, and keeps what else is stated."""
    pair, others = [groups[0], groups[-1]], []
    for seam in (study.welds or WeldsSpec()).seams:
        entry = seam.model_dump(mode="json", exclude_none=True)
        if sorted(map(_words, seam.parts)) == sorted(map(_words, pair)):
            keys = entry | keys
        else:
            others.append(entry)
    return {"welds.seams": [*others, keys | {"parts": pair}]}


def _seam(groups: Sequence[str]) -> str:
    return " to ".join(map(_words, groups[::-1]))


def _larger_welds(study: Study, mode: Mode) -> Iterator[Cure]:
    if mode.throat_mm:
        seam = _seam(mode.groups)
        for throat in math.ceil(1.3 * mode.throat_mm), math.ceil(1.8 * mode.throat_mm):
            title = phrase("a throat of {} at {}", quantity(throat, "mm"), seam)
            yield Cure(title, _on_seam(study, mode.groups, throat=f"{throat} mm"), True, seam)
        full = _on_seam(study, mode.groups, throat="full")
        yield Cure(f"full penetration at {seam}", full, False, seam)


def _treatments(study: Study, groups: Sequence[str]) -> Iterator[Cure]:
    for treatment in "burr grinding", "peening":
        title, settings = f"{treatment} at {_seam(groups)}", {"treatment": treatment}
        yield Cure(title, _on_seam(study, groups, **settings), True, f"toes of {_seam(groups)}")


def _plates(
    study: Study, bucket: ParametricBucket, groups: Sequence[str], steps: int
) -> Iterator[Cure]:
    stock = sorted((study.sizing or SizingSpec()).stock)
    for group in groups:
        if (plate := bucket.plates().get(group)) is None:
            continue
        thicker = [each for each in stock if each >= 1.1 * plate.thickness]
        sizes = [plate.thickness, *thicker] if plate.worn_to else thicker
        for size in sizes[steps - 1 : steps]:
            keys = ("thickness", "worn_to") if plate.worn_to else ("thickness",)
            title = phrase("{} of {}", _words(group), quantity(size, "mm"))
            is_renewal = size == plate.thickness
            settings = {f"bucket.{group}.{key}": size for key in keys}
            yield Cure(("new " if is_renewal else "") + title, settings, is_renewal, group)


def _shapes(bucket: ParametricBucket, groups: Sequence[str]) -> Iterator[Cure]:
    if "adapters" in groups and bucket.adapters:
        length = 5 * round(1.3 * bucket.adapters.length / 5)
        title = phrase("adapters {} long", quantity(length, "mm"))
        yield Cure(title, {"bucket.adapters.length": length}, True, "adapter length")
        longer = bucket.lip.length + length - bucket.adapters.length
        settings = {"bucket.adapters.length": length, "bucket.lip.length": longer}
        yield Cure(title + ", on a lip as much longer", settings, False, "adapter length")
    if {"ears", "top_plate", "torque_tube"} & set(groups):
        tail = 5 * round(max(1.6 * (bucket.ears.tail or 0), 1.2 * bucket.ears.radius) / 5)
        title = phrase("tails of {} on the ears", quantity(tail, "mm"))
        yield Cure(title, {"bucket.ears.tail": tail}, False, "tail")
        if (tube := bucket.torque_tube) and not bucket.diaphragms:
            settings = {"bucket.diaphragms.thickness": tube.thickness}
            yield Cure("diaphragms in the tube, under the ears", settings)
    if "torque_tube" in groups and (tube := bucket.torque_tube):
        height = 5 * round(1.25 * tube.height / 5)
        title = phrase("a tube {} high", quantity(height, "mm"))
        yield Cure(title, {"bucket.torque_tube.height": height}, False, "tube height")


def _patches(bucket: ParametricBucket, groups: Sequence[str], at: Any) -> Iterator[Cure]:
    """Yield a doubler for each wall and a gusset, as near the place as they may fit."""
    profile, size = Profile(bucket.as_worn()), 10 * round(bucket.tip_radius / 60)
    stations = np.linspace(profile.front, profile.lip_start, 200)
    station = min(stations, key=lambda each: np.linalg.norm(profile.wall(each) - at[:2]))

    def added(table: str, on: str, room: tuple[float, float], **keys: float) -> Cure:
        middle = np.clip(station, room[0] + 0.7 * size, room[1] - 0.7 * size)
        place = {"on": _words(on), "at": "heel", "offset": round(middle - profile.landmark("heel"))}
        listed = [
            e.model_dump(mode="json", exclude_none=True) for e in getattr(bucket, table) or ()
        ]
        thickness = quantity(keys["thickness"], "mm")
        title = phrase("{} of {} on the {}", table, thickness, _words(on))
        return Cure(title, {f"bucket.{table}": [*listed, place | keys]}, True, adds_part=True)

    rooms = {
        "shell": (profile.top_end, profile.lip_start),
        "top_plate": (profile.front, profile.top_end),
        "side_plates": (profile.front, profile.lip_start),
    }
    for wall in (group for group in groups if group in rooms):
        thickness = bucket.plates()[wall].thickness
        width = size / 2 if wall == "side_plates" else 10 * round(0.07 * bucket.width)
        yield added("doublers", wall, rooms[wall], thickness=thickness, length=size, width=width)
    if "ears" in groups:
        height, thickness = round(0.9 * bucket.pins.standoff), round(0.6 * bucket.ears.thickness)
        room = (-0.7 * size, bucket.pins.centres + 0.7 * size)
        yield added("gussets", "ears", room, thickness=thickness, length=height, height=height)
    if "side_plates" in groups:
        thickness, room = bucket.side_plates.thickness, rooms["side_plates"]
        yield added(
            "gussets", "side_plates", room, thickness=thickness, length=size / 2, height=size / 2
        )


def _steels(study: Study, groups: Sequence[str]) -> Iterator[Cure]:
    bucket, settings = study.bucket, dict[str, Any]()
    drawn = () if isinstance(bucket, ParametricBucket) else build_solid(bucket).parts
    for group in groups:
        if isinstance(bucket, ParametricBucket):
            plate = bucket.plates().get(group)
            own, keys = plate and plate.steel, [f"bucket.{group}.steel"]
        else:
            parts = [part for part in drawn if part.table == group]
            own, keys = parts[0].steel.name, [f"bucket.part_steels.{part.name}" for part in parts]
        least = 1.15 * find_steel(own or bucket.steel, bucket.steels).yield_bands[0][1]
        better = (name for name in _STRONGER if find_steel(name, {}).yield_bands[0][1] > least)
        if steel := next(better, None):
            settings |= (changed := dict.fromkeys(keys, steel))
            yield Cure(f"{_words(group)} of {steel}", changed, False, f"steel of {group}")
    if (bucket.filler_strength or 0) < _MATCHING_FILLER:
        filler = phrase("a filler of {}", quantity(_MATCHING_FILLER, "MPa"))
        title = joined(", ", [*(["stronger steel"] if settings else []), filler])
        yield Cure(title, settings | {"bucket.filler_strength": _MATCHING_FILLER})
