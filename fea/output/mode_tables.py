"""The failure modes as a table and as a sentence, for the terminal and the report."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from fea.output.cells import (
    MISSING,
    amount,
    error_share,
    factor_cell,
    hours,
    life_cell,
    utilisation_cell,
)
from fea.output.table import Amount, Cell, Cells, Marked, Table
from fea.phrases import joined, phrase, present_style, quantity
from fea.records import Record, Verdict
from fea.strength.modes import Judgement, Mode, ModeName, failing

TITLES: Mapping[ModeName, str] = {
    "collapse": "Plastic collapse",
    "buckling": "Buckling",
    "repeated_yielding": "Repeated yielding",
    "welds": "Weld throats",
    "bolts": "Bolts",
    "pins": "Pins",
    "fatigue": "Fatigue",
}
# What happens under the loads themselves; and what the margin is against.
_EVENTS: Mapping[ModeName, tuple[str, str]] = {
    "collapse": ("bends for good at", "bending for good at"),
    "buckling": ("buckles at", "buckling at"),
    "repeated_yielding": ("yields back and forth at", "yielding back and forth at"),
    "welds": ("overloads the weld of", "tearing the weld of"),
    "bolts": ("overloads", "overloading"),
    "pins": ("overloads", "overloading"),
}


def mode_table(judgement: Judgement, *more: list[Cell], caption: str = "") -> Table:
    def row(mode: Mode) -> list[Cell]:
        said = Marked(f"{starred_life(mode)}; none required", "note")
        if mode.verdict == "fail" and mode not in judgement.deciding:
            said = Marked("damage, perhaps" if mode.undecided else "damage", "caution")
        elif mode.verdict and not mode.within_validity:
            said = Marked("life not known", "fail")
        elif mode.undecided:
            said = Marked("undecided", "fail")
        elif (mode.mode, mode.verdict) == ("welds", "pass") and judgement.unstated_welds:
            said = Marked("needs these welds", "caution")
        elif mode.verdict:
            said = Marked(mode.verdict, mode.verdict)
        figure = replace(utilisation_cell(mode.utilisation, mode.at_most), status=said.status)
        return [
            mode_title(mode),
            figure,
            Amount(error_share(mode.mesh_error)),
            mode.place,
            mode.case,
            said,
        ]

    headers = ["Mode", "Utilisation", "Mesh error", "Place", "Case", "Verdict"]
    return Table(headers, [*map(row, judgement.modes), *more], caption)


def basis_table(judgement: Judgement) -> Table:
    def row(mode: Mode) -> Cells:
        if mode.mode == "fatigue":
            bears = starred_life(mode)
            required = f"{mode.required:,.10g} h" if mode.required else MISSING
        else:
            bears, required = factor_cell(mode.reached).text, f"{mode.required:g}"
        return {
            "Mode": mode_title(mode),
            "Bears": Amount(f"≥ {bears}" if mode.at_most else bears, unit="times the loads"),
            "Required": Amount(required),
            "Source of what is required": mode.source,
        }

    return Table.of(map(row, judgement.modes))


def starred_life(mode: Mode) -> str:
    """Return a life, with a star if it is beyond the method's validity."""
    return f"{hours(mode.reached)} h" + ("" if mode.within_validity else "*")


def titles(modes: Iterable[Mode]) -> str:
    return ", ".join(TITLES[mode.mode].lower() for mode in modes)


def what_happens_first(judgement: Judgement) -> str:
    """Return the sentences on every mode that fails, on the life, and on abuse."""
    deciding = judgement.deciding
    failed = [mode for mode in failing(deciding) if mode.mode != "fatigue"]
    events = list(map(_event, failed))
    if not any(
        mode.mode == "collapse" or (mode.reached < 1 and mode.mode not in ("pins", "bolts"))
        for mode in failed
    ):
        events.append("does not bend for good")
    sentences: list[str] = [phrase("It {}.", joined("; ", events))]
    sentences += [_life(mode, judgement) for mode in deciding if mode.mode == "fatigue"]
    if abused := [mode for mode in judgement.modes if mode not in deciding]:
        outcome = joined("; ", map(_event, failing(abused))) or "holds too"
        sentences.append(phrase("Under abuse it {}.", outcome))
    return joined(" ", sentences)


def _life(mode: Mode, judgement: Judgement) -> str:
    short = ""
    if mode.required and mode.verdict == "fail" and mode.within_validity:
        how = "within the mesh error of" if mode.undecided else "not"
        short = f", {how} the {mode.required:,.10g} h required,"
    text = f"Its design life is {hours(mode.reached)} h{short} at " + mode.place
    if not mode.within_validity:
        return phrase("{}. {}", text, beyond_validity(mode.required))
    # A root has no median life, and the toes' would flatter it.
    toes = [toe for toe in judgement.cracks[:1] if toe.life_hours <= 1.001 * mode.reached]
    median = toes[0].median_life_hours if toes else None
    half = f", and half last {hours(median)} h" if median and median < 1e6 else ""
    return text + f": 98 % of such places outlast that{half}."


def beyond_validity(required: float | None) -> str:
    unmet = f", and the {required:,.10g} h required cannot be shown" if required else ""
    return f"Some stress is beyond the method’s validity, so that is only a ranking{unmet}."


def needed_weld_table(judgement: Judgement) -> Table:
    rows: list[Cells] = [
        {
            "At least": fillet_name(each.throat_mm) if each.throat_mm else "full penetration",
            "Seams": joined("; ", each.seams),
        }
        for each in judgement.needed_welds
    ]
    return Table.of(rows, "It needs these welds. bucket-fea welds lists each seam")


def fillet_name(throat: float) -> str:
    """Return a fillet's name. That of ISO 2553, as in "a5", implies millimetres."""
    if present_style().us_units:
        return phrase("fillet, throat {}", quantity(throat, "mm"))
    return f"fillet a{throat:g}"


def unstated_welds(judgement: Judgement | None) -> list[str]:
    """Return the sentence on seams that have no stated throat, if there are any."""
    if not (count := judgement and judgement.unstated_welds):
        return []
    return [
        f"No throat is stated for {count} {'seams' if count > 1 else 'seam'}: their utilisation is "
        "that of the strongest weld that can be made there. The verdict needs the welds listed."
    ]


def mode_title(mode: Mode) -> str:
    return f"{TITLES[mode.mode]} under abuse" if mode.duty == "abuse" else TITLES[mode.mode]


def _event(mode: Mode) -> str:
    happens, margin = _EVENTS[mode.mode]
    event = happens if mode.reached < 1 else f"has too little margin against {margin}"
    if mode.undecided:
        event = f"has a margin within its mesh error against {margin}"
    return phrase("{} {}, in {}", event, mode.place, mode.case)


class JudgedDesign(Record):
    """What designs are set side by side in."""

    label: str
    mass_kg: float
    heaped_sae_capacity_m3: float
    safety_factor: float
    verdict: Verdict
    criteria: Judgement | None


def side_by_side(designs: Sequence[JudgedDesign]) -> Table:
    found = [design.criteria.modes if design.criteria else () for design in designs]
    names = dict.fromkeys(mode_title(m) for own in found for m in own if m.mode != "fatigue")

    def column(design: JudgedDesign, modes: Sequence[Mode]) -> Cells:
        usage = {mode_title(m): utilisation_cell(m.utilisation, m.at_most) for m in modes}
        lives = (
            life_cell(m.reached, None, m.within_validity) for m in modes if m.mode == "fatigue"
        )
        return {
            "": design.label,
            "Mass": amount(design.mass_kg, "kg"),
            "Heaped capacity": amount(design.heaped_sae_capacity_m3, "m³", 3),
            "Safety factor against first yield": factor_cell(design.safety_factor),
            **{f"{name}, utilisation": usage.get(name, MISSING) for name in names},
            "Design life": next(lives, life_cell(None)),
            "Verdict": Marked(design.verdict, design.verdict),
        }

    return Table.of(map(column, designs, found), "Side by side").transposed()
