"""A comparison in words and tables, for the terminal and the report alike."""

from itertools import pairwise
from pathlib import Path

from fea.jobs.compare.result import ComparedDesign, CompareResult
from fea.output.cells import factor_cell, hours, number, rounded_up, utilisation_cell
from fea.output.mode_tables import TITLES
from fea.output.table import Cell, Lines, Marked, Table

_NOISE = 1.25  # in life: 8 % in stress, by which two meshes of a toe can differ
_MOST_DIFFERENCES = 40


def compare_lines(result: CompareResult, folder: Path) -> Lines:
    yield from tables(result)
    yield f"The report is {folder / 'report.html'}"
    yield from answers(result)


def tables(result: CompareResult) -> list[Table]:
    designs = result.designs
    labels = [design.label for design in designs]
    modes = [{(mode.mode, mode.duty): mode for mode in design.criteria.modes} for design in designs]
    rows: list[list[Cell]] = [
        ["Mass, kg", *(number(design.mass_kg) for design in designs)],
        ["Heaped capacity, m³", *(number(design.heaped_sae_capacity_m3, 3) for design in designs)],
        [
            "Safety factor against first yield",
            *(factor_cell(design.safety_factor, None) for design in designs),
        ],
    ]
    for key in dict.fromkeys(key for each in modes for key in each if key[0] != "fatigue"):
        cells = (
            utilisation_cell(e[key].utilisation, e[key].at_most) if key in e else "–" for e in modes
        )
        rows.append(
            [f"{TITLES[key[0]]}{' under abuse' * (key[1] == 'abuse')}, utilisation", *cells]
        )
    rows.append(["First crack, h", *(_hours(design.life_hours) for design in designs)])
    rows.append(["Verdict", *(Marked(design.verdict, design.verdict) for design in designs)])
    lives = [[toe.name, *map(_hours, toe.life_hours)] for toe in result.toes]
    inputs = [[each.key, *(value or "–" for value in each.values)] for each in result.differences]
    more = f"; compare.json has all {len(inputs)}" * (len(inputs) > _MOST_DIFFERENCES)
    found = (
        Table(["", *labels], rows, "Side by side"),
        Table(["Weld toe", *labels], lives, "Life at the same toes, in hours"),
        Table(["Input", *labels], inputs[:_MOST_DIFFERENCES], f"What differs{more}"),
    )
    return [table for table in found if table.rows]


def answers(result: CompareResult) -> list[str]:
    """Each design against the one before it."""
    return [_against(new, old) for old, new in pairwise(result.designs)]


def _against(new: ComparedDesign, old: ComparedDesign) -> str:
    more = new.mass_kg - old.mass_kg
    outcome = f"both {new.verdict}"
    if new.verdict != old.verdict:
        outcome = f"{'passes' if new.verdict == 'pass' else 'fails'} where that does not"
    usage, before = (rounded_up(design.criteria.utilisation, 2) for design in (new, old))
    weight = (
        f"{abs(more):.0f} kg {'lighter' if more < 0 else 'heavier'}" if round(more) else "as heavy"
    )
    text = (
        f"Against {old.label}, {new.label} is {weight}, and {outcome}. Its greatest utilisation "
        f"goes from {before} to {usage}, in {TITLES[new.criteria.governing.mode].lower()}."
    )
    if not (new.life_hours and old.life_hours):
        return text
    ratio = new.life_hours / old.life_hours
    was, now = (next(m.place for m in d.criteria.modes if m.mode == "fatigue") for d in (old, new))
    alike = 1 / _NOISE < ratio < _NOISE
    change = (
        "no change that the meshes can show"
        if alike
        else f"{number(ratio, 1 + (ratio < 0.1) + (ratio < 0.01))} times as long"
    )
    return (
        f"{text} It cracks after {hours(new.life_hours)} h instead of {hours(old.life_hours)} h: "
        f"{change}; {'still' if now == was else 'now'} at {now}."
    )


def _hours(life: float | None) -> str:
    return hours(life) if life else "–"
