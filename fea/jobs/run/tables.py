"""A run in tables, for the terminal and the report."""

from collections.abc import Mapping, Sequence
from itertools import starmap

from fea.jobs.run.result import CaseResult, RunResult, reaction_sizes
from fea.output.cells import (
    amount,
    error_share,
    factor_cell,
    percent,
    rounded_down,
    rounded_up,
    share_cell,
    with_error,
)
from fea.output.mode_tables import mode_table, needed_weld_table, what_happens_first
from fea.output.table import Amount, Cells, Lines, Marked, Table
from fea.strength.assessment import HotSpot
from fea.strength.modes import Judgement
from fea.symbols import named


def detail_lines(summary: RunResult, cases: Sequence[CaseResult]) -> Lines:
    """Yield what --verbose adds, for the `cases` that were just solved."""
    worst = min(cases, key=lambda case: case.safety_factor)
    yield reaction_table(cases)
    if not all(case.statically_determinate for case in cases):
        yield "With redundant supports the free body can check only the reactions' resultant.\n"
    yield hot_spot_table(worst, summary.margin)
    yield case_table(cases, summary.margin)
    yield "* A singular peak, which grows with every refinement."
    yield from (f"{case.name}: {case.basis}" for case in cases if case.basis)
    yield (
        f"Mesh: {summary.mesh.elements:,} elements, {summary.mesh.dofs:,} unknowns; solved with "
        f"{summary.solver.backend}.\n"
    )


def run_lines(summary: RunResult, cases: Sequence[CaseResult]) -> Lines:
    """Yield the one screen that the terminal shows of a run, in which `cases` were just solved."""
    worst, required = min(cases, key=lambda case: case.safety_factor), summary.margin
    count, judged = len(summary.cases) + len(summary.cases_not_run), summary.criteria
    if judged:
        each = (
            f"{case.name} {rounded_up(judged.case_utilisation[case.name], 2)}" for case in cases
        )
        yield f"Utilisation of each case: {', '.join(each)}."
    else:
        yield case_table(cases, required).only(
            "Case", "Design stress", "Safety factor", "Verdict", "Where"
        )
    error = max(reaction.error for case in cases for reaction in case.reactions.values())
    yield f"Reaction check: the reactions are within {percent(error, 4)} of the free body's."
    # With no soil force, it is a load that the user stated at a point.
    yield from (f"{c.name}: {c.basis}" for c in cases if c.basis and c.soil_force_N is None)
    yield f"Not assessed: {' '.join(summary.not_assessed)}"
    if judged:
        yield failure_modes(judged, summary).only(
            "Mode", "Utilisation", "Mesh error", "Place", "Verdict"
        )
        if judged.needed_welds:
            welds = (f"{size} at {seams}" for size, seams in needed_weld_table(judged).rows)
            yield f"It needs these welds: {'. Then '.join(welds)}."
        so_far = f" in {len(summary.cases)} of {count} cases" if summary.cases_not_run else ""
        yield f"{judged.verdict.upper()}{so_far}: {what_happens_first(judged)}"
        yield "Next: bucket-fea improve measures the cures for its weakest place."
        return
    for pin in summary.joints.pins:
        yield (
            f"Pin {pin.name}: {pin.verdict}, utilisation {rounded_up(pin.utilisation, 2)} "
            f"({pin.governing_check.replace('_', ' ')}) in {pin.case}."
        )
    so_far = " SO FAR" if worst.verdict == "pass" and len(cases) < count else ""
    yield (
        f"{worst.verdict.upper()}{so_far}: the least safety factor in {len(cases)} of {count} "
        f"cases is {rounded_down(worst.safety_factor)}{with_error(summary.mesh_error)} against "
        f"{required:g} required, in {worst.name} at {worst.place}."
    )
    yield "Next: add [criteria] to the study, to judge it by the ways in which buckets fail."


def failure_modes(judged: Judgement, summary: RunResult) -> Table:
    """Return the table of the modes, with first yield under them as a finding."""
    worst, error = summary.governing, Amount(error_share(summary.mesh_error))
    usage = Amount(rounded_up(1 / worst.safety_factor, 2))
    said = Marked("yields locally" if worst.safety_factor < 1 else "no yield", "note")
    return mode_table(judged, ["First yield", usage, error, worst.place, worst.name, said])


def hot_spot_table(case: CaseResult, required: float | None) -> Table:
    def row(number: int, spot: HotSpot) -> Cells:
        return {
            "No.": amount(number),
            "Place": spot.name,
            "Kind": f"{spot.kind}, hidden inside" if spot.hidden else spot.kind,
            **{axis: amount(at, "mm") for axis, at in zip("xyz", spot.position_mm, strict=True)},
            "Design stress": amount(spot.design_stress_MPa, "MPa"),
            "Yield": amount(spot.yield_strength_MPa, "MPa"),
            "Raw peak": _raw_peak(spot),
            "Safety factor": factor_cell(spot.safety_factor, required),
        }

    return Table.of(starmap(row, enumerate(case.hot_spots, 1)), f"Hot spots in {case.name}")


def case_table(cases: Sequence[CaseResult], required: float | None) -> Table:
    return Table.of(
        {
            "Case": case.name,
            "Bucket": amount(case.bucket_angle_deg, "degrees", 2),
            named("τ4"): amount(case.torque_Nm, "kN·m", 1, 1e3),
            named("F11"): amount(case.f11_N, "kN", 1, 1e3),
            "Tip moves": amount(case.tip_displacement_mm, "mm", 2),
            "Design stress": amount(case.design_stress_MPa, "MPa"),
            "Raw peak": _raw_peak(case),
            "Safety factor": factor_cell(case.safety_factor, required),
            "Verdict": case.verdict,
            "Where": case.place,
        }
        for case in cases
    )


def reaction_table(cases: Sequence[CaseResult]) -> Table:
    """Return the check of the three supports that fit the page. The difference covers all."""

    def row(case: CaseResult, forces: Mapping[tuple[str, str], float | None]) -> Cells:
        errors = {name: cut.error for name, cut in case.cuts.items()}
        return {
            "Case": case.name,
            **{
                named(label) + f" {kind.replace('_', ' ')}": amount(force, "kN", 1, 1e3)
                for (label, kind), force in list(forces.items())[:6]
            },
            "Greatest difference": share_cell(max(r.error for r in case.reactions.values()), 4),
            **{f"Cut through {name}": share_cell(errors.get(name), 2) for name in ("ears", "bowl")},
        }

    caption = "Reaction check: reactions, and stress over two cuts, against the free body"
    return Table.of(map(row, cases, reaction_sizes(cases)), caption)


def _raw_peak(result: CaseResult | HotSpot) -> Amount:
    """Return the peak, starred if it is singular. A figure space keeps the others in line."""
    form = "{}*" if result.peak_singular else "{}\u2007"
    return amount(result.peak_von_mises_MPa, "MPa", form=form)
