"""A sweep in words and a table, for the terminal and the report."""

from pathlib import Path

from fea.jobs.sweep.result import SweepResult, SweptDesign, label
from fea.output.cells import (
    MISSING,
    STAR,
    amount,
    design_life,
    factor_cell,
    life_cell,
    rounded_down,
    rounded_up,
    utilisation_cell,
)
from fea.output.mode_tables import TITLES
from fea.output.table import Amount, Cells, Lines, Marked, Table
from fea.phrases import quantity


def sweep_lines(result: SweepResult, folder: Path) -> Lines:
    yield design_table(result)
    yield lightest_design(result)
    yield f"Results are in {folder}."


def design_table(result: SweepResult) -> Table:
    has_life = any(design.life_hours is not None for design in result.designs)
    has_modes = any(design.mode for design in result.designs)

    def row(design: SweptDesign) -> Cells:
        values = {
            key: v if isinstance(v, str) else Amount(str(v)) for key, v in design.values.items()
        }
        factor, verdict = Amount(MISSING), Marked("no result", "caution")
        if design.verdict != "error":
            required = None if design.mode else design.required_safety_factor
            factor = factor_cell(design.safety_factor or 0, required)
            verdict = Marked(design.verdict, design.verdict)
        life = life_cell(design.life_hours, None, design.within_validity is not False)
        mode = TITLES[design.mode].lower() if design.mode else ""
        return {
            **values,
            "Mass": amount(design.mass_kg, "kg", 1),
            "Safety factor": factor,
            "Least life": life if has_life else None,
            "Utilisation": utilisation_cell(design.utilisation) if has_modes else None,
            "Mode": mode if has_modes else None,
            "Verdict": verdict,
            "Case": design.mode_case or design.governing_case or "",
            "Place": design.mode_place or design.place or "",
        }

    starred = any(design.within_validity is False for design in result.designs)
    return Table.of(map(row, result.designs), STAR if starred else "")


def lightest_design(result: SweepResult) -> str:
    verdicts = [design.verdict for design in result.designs]
    text = f"Designs that pass: {verdicts.count('pass')} of {len(verdicts)}."
    lightest = result.lightest_passing
    return f"{text} The lightest has {label(lightest)}." if lightest else text


def best_change(result: SweepResult) -> str:
    """Return the words for the longest lived design that passes, or else the nearest to it."""

    def merit(design: SweptDesign) -> tuple[bool, float, float]:
        passes = design.verdict == "pass"
        usage = design.utilisation or 1 / (design.safety_factor or 1)
        return passes, (design.life_hours or 0) if passes else 0, -usage

    best = max((design for design in result.designs if not design.error), key=merit)
    is_valid = best.within_validity is not False
    life = f" and {design_life(best.life_hours, is_valid)}" if best.life_hours else ""
    standing = (
        f"utilisation {rounded_up(best.utilisation, 2)}"
        if best.utilisation
        else f"safety factor {rounded_down(best.safety_factor or 0)}"
    )
    mass = quantity(best.mass_kg or 0, "kg", 0)
    return f"with {label(best.values)} it has {standing}{life}, at {mass}."


def missing_designs(result: SweepResult) -> list[str]:
    failed = (design for design in result.designs if design.error)
    return [f"No result with {label(design.values)}: {design.error}" for design in failed]
