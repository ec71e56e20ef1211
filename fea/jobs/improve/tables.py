"""The measured cures in words and tables, for the terminal and the report alike."""

from pathlib import Path

from fea.files import as_argument
from fea.jobs.improve.result import STUDY_FILES, ImproveResult, Kind, MeasuredDesign
from fea.output.cells import STAR, amount, hours, life_cell, rounded_up, utilisation_cell
from fea.output.mode_tables import TITLES
from fea.output.table import Cells, Lines, Table
from fea.phrases import joined, phrase, quantity

CAVEAT = (
    "Lives are of new welds: cut out any crack first. Lives within a tenth of each other are "
    "alike. Run the study that you choose before you weld."
)
_CAPTIONS: dict[Kind, str] = {
    "repair": "Repairs to this bucket, the best first",
    "new bucket": "Changes to a new bucket, the best first",
}


def improve_lines(result: ImproveResult, folder: Path) -> Lines:
    yield from change_tables(result).values()
    yield CAVEAT
    yield best_changes(result)
    for each in result.changes:
        if each.study_file:
            yield f"Next: bucket-fea run {as_argument(folder / each.study_file)}"


def change_tables(result: ImproveResult) -> dict[tuple[int, ...], Table]:
    """Return a table for each kind, by the numbers of the changes in it."""

    def row(title: str, each: MeasuredDesign) -> Cells:
        life = life_cell(each.life_hours, result.required_life_hours, each.within_validity)
        return {
            "Change": title,
            "Life": life if result.given.life_hours else None,
            "Utilisation": utilisation_cell(each.utilisation),
            "Mass": amount(each.mass_kg, "kg"),
            "Welds": amount(each.weld_metal_kg, "kg", 1),
            "Then weakest": TITLES[each.weakest_mode].lower() + ": " + each.weakest_place,
        }

    tables = {}
    for kind, caption in _CAPTIONS.items():
        if own := {n: each for n, each in enumerate(result.changes) if each.kind == kind}:
            rows = [row("as it is", result.given), *(row(e.title, e) for e in own.values())]
            is_valid = all(each.within_validity for each in (result.given, *own.values()))
            tables[tuple(own)] = Table.of(rows, caption if is_valid else f"{caption}. {STAR}")
    return tables


def best_changes(result: ImproveResult) -> str:
    """Return a sentence on the best of each kind, or on the weakest place if no change helps."""
    given, sentences = result.given, []
    for kind, lead in zip(STUDY_FILES, ("On this bucket", "On a new one"), strict=True):
        for best in (each for each in result.changes if each.study_file and each.kind == kind):
            effects = []
            if given.life_hours and best.life_hours:
                star = "" if best.within_validity else " (only a ranking)"
                effects.append(
                    f"life {hours(given.life_hours)} to {hours(best.life_hours)} h{star}"
                )
            before, after = (rounded_up(each.utilisation, 2) for each in (given, best))
            if before != after:
                effects.append(f"utilisation {before} to {after}")
            if (more := best.mass_kg - given.mass_kg) >= 0.5:
                effects.append(quantity(more, "kg", 0) + " more")
            if given.verdict == "fail":
                effects.append("it then passes" if best.verdict == "pass" else "it still fails")
            sentences.append(phrase("{}, {}: {}.", lead, best.title, joined(", ", effects)))
    in_vain = "Of {} changes that were tried, none helps at {}."
    return joined(" ", sentences) or phrase(in_vain, len(result.changes), given.weakest_place)
