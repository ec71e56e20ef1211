"""What was assumed and not given, and what to change first."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from fea.jobs.run.result import RunResult
from fea.output.section import Section
from fea.phrases import joined, phrase
from fea.strength.modes import BUCKET_LIFE, ModeName
from fea.study.study import Study
from fea.symbols import named

_MOST_ASSUMPTIONS, _MOST_LETTERS = 5, 1150
_CURES: Mapping[ModeName, str] = {
    "collapse": "Use a thicker plate or a stronger steel at {}.",
    "buckling": "Thicken or stiffen the plate at {}. A stronger steel does not help.",
    "repeated_yielding": "Use a thicker plate, or a stronger steel and filler, at {}.",
    "welds": "Enlarge the weld of {}, or the plate if the weld already penetrates it fully.",
    "bolts": "Use more bolts, or larger or stronger ones: {}.",
    "pins": "Use a larger or a stronger pin: {}.",
    "fatigue": "Lower the stress at {}: thicken the plate, or grind the toe.",
}
_AGAINST_CRACKS = {
    "adapters": "Lower the stress at {}: thicken the lip, lengthen the adapters, or grind the toe.",
    "ears": "Lower the stress at {}: give the ears longer tails, or a diaphragm under each.",
    "torque_tube": "Lower the stress at {}: make the tube higher, or its wall thicker.",
}


def assumptions(study: Study, summary: RunResult | None) -> list[str]:
    """Return the first assumptions, whole: as many as fit on the first page."""
    found = [*study.notes, *(study.machine.notes if study.machine else ())]
    if summary and study.joints.pin_steel is None:
        found.append(f"The pins are taken to be {summary.joints.pins[0].steel}.")
    lengths = accumulate(map(len, found[:_MOST_ASSUMPTIONS]))
    shown = found[: sum(length <= _MOST_LETTERS for length in lengths)]
    if len(shown) < len(found):
        shown.append(f"{'The rest' if shown else 'They'} are under Inputs and assumptions.")
    return shown


def first_change(summary: RunResult | None, sections: Sequence[Section]) -> str:
    if advice := next((each.advice for each in sections if each.advice), None):
        return advice
    measured = joined(" ", ("Measured: " + each.measured for each in sections if each.measured))
    if summary is None:
        return measured
    if not (cure := _cure(summary)):
        return measured or "Nothing, for the cases that were solved."
    unmeasured = "bucket-fea improve measures such cures."
    return phrase("{} {}", cure, measured or unmeasured)


def _cure(summary: RunResult) -> str:
    if (judged := summary.criteria) is None:
        if summary.verdict == "fail":
            return phrase(_CURES["repeated_yielding"], summary.governing.place)
        pin = max(summary.joints.pins, key=lambda pin: pin.utilisation)
        place = named(f"pin {pin.name}") + f", {pin.governing_check.replace('_', ' ')}"
        return phrase(_CURES["pins"], place) if pin.verdict == "fail" else ""
    mode = judged.weakest
    if mode.verdict != "fail" and not (mode.mode == "fatigue" and mode.reached < BUCKET_LIFE):
        return ""
    # Results that an earlier release stored list their roots, but have no `root_of`.
    at_root = mode.root_of or any(root.name == mode.place for root in judged.root_cracks)
    cure = _CURES["welds" if at_root else mode.mode]
    if mode.mode == "fatigue" and not at_root:
        cure = next(
            (_AGAINST_CRACKS[each] for each in mode.groups if each in _AGAINST_CRACKS), cure
        )
    return phrase(cure, mode.root_of or mode.place)
