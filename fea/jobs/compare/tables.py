"""A comparison in words and tables, for the terminal and the report alike."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from pathlib import Path

from fea.jobs.compare.result import ComparedDesign, CompareResult, SameToe
from fea.output.cells import (
    MISSING,
    STAR,
    design_life,
    hours,
    life_cell,
    number,
    rounded_up,
)
from fea.output.mode_tables import TITLES, JudgedDesign, side_by_side
from fea.output.table import Cell, Lines, Table
from fea.phrases import quantity

_NOISE = 1.25  # in life: 8 % in stress, by which two meshes of a toe can differ
_MOST_DIFFERENCES = 40
_Input = tuple[str, Sequence[str | None]]  # a key, and its value in each design


def compare_lines(result: CompareResult, folder: Path) -> Lines:
    yield from tables(result)
    yield f"The report is {folder / 'report.html'}"
    yield from answers(result)


def tables(result: CompareResult) -> list[Table]:
    designs = result.designs
    labels = [design.label for design in designs]

    def lives(toe: SameToe) -> list[Cell]:
        pairs = zip_longest(toe.life_hours, toe.within_validity, fillvalue=True)
        return [toe.name, *(life_cell(life, None, is_valid) for life, is_valid in pairs)]

    star = "" if all(design.within_validity for design in designs) else f". {STAR}"
    inputs = [(each.key, each.values) for each in result.differences]
    more = f"; compare.json has all {len(inputs)}" if len(inputs) > _MOST_DIFFERENCES else ""
    return [
        side_by_side([JudgedDesign(**dict(design)) for design in designs]),
        Table(["Place", *labels], [*map(lives, result.toes)], f"Life at the same places{star}"),
        difference_table(labels, inputs[:_MOST_DIFFERENCES], more),
    ]


def difference_table(labels: Sequence[str], inputs: Iterable[_Input], more: str = "") -> Table:
    rows = [[key, *(value or MISSING for value in values)] for key, values in inputs]
    return Table(["Input", *labels], rows, f"What differs{more}")


def answers(result: CompareResult) -> list[str]:
    """Return a sentence on each design against the one before it."""
    return [_against(new, old) for old, new in pairwise(result.designs)]


def _against(new: ComparedDesign, old: ComparedDesign) -> str:
    more = new.mass_kg - old.mass_kg
    outcome = f"both {new.verdict}"
    if new.verdict != old.verdict:
        outcome = f"{'passes' if new.verdict == 'pass' else 'fails'} where that does not"
    usage, before = (rounded_up(design.criteria.utilisation, 2) for design in (new, old))
    weight = "as heavy"
    if round(more):
        weight = f"{quantity(abs(more), 'kg', 0)} {'lighter' if more < 0 else 'heavier'}"
    text = (
        f"Against {old.label}, {new.label} is {weight}, and {outcome}. Its greatest utilisation "
        f"goes from {before} to {usage}, in {TITLES[new.criteria.governing.mode].lower()}."
    )
    if not (new.life_hours and old.life_hours):
        return text
    ratio = new.life_hours / old.life_hours
    was, now = (next(m.place for m in d.criteria.modes if m.mode == "fatigue") for d in (old, new))
    change = f"{number(ratio, 3 if ratio < 0.01 else 2 if ratio < 0.1 else 1)} times as long"
    if 1 / _NOISE < ratio < _NOISE:
        change = "no change that the meshes can show"
    life = design_life(new.life_hours, new.within_validity and old.within_validity)
    return (
        f"{text} It has {life} instead of {hours(old.life_hours)} h: "
        f"{change}; {'still' if now == was else 'now'} at {now}."
    )
