"""Vary inputs over a grid, and tabulate each design's mass, safety factor and life."""

from collections.abc import Iterator, Sequence

from fea.errors import UntrustworthyResult, on_interrupt
from fea.jobs.sweep.plot import sweep_chart
from fea.jobs.sweep.result import SweepResult, SweptDesign, label
from fea.jobs.sweep.variations import Variant, Variations, variants
from fea.notices import Notice, concerning
from fea.output.store import ResultFolder, write_result
from fea.parallel.designs import Designs
from fea.parallel.evaluation import evaluate
from fea.parallel.outcome import RESUME, Failed, Outcome, Solved
from fea.parallel.workers import Workers
from fea.records import verdict, warned
from fea.study.study import Study
from fea.versions import versions


@on_interrupt(RESUME)
def sweep_study(
    study: Study, folder: ResultFolder, variations: Variations, workers: Workers | None = None
) -> SweepResult:
    """Return the sweep. `variations` lists the values of each key, as `--set` would name it."""
    grid = variants(study, variations)
    for variant in grid:
        if variant.study is None:
            folder.progress(f"{label(variant.values)}: cannot be made")
    valid = [(label(variant.values), variant.study) for variant in grid if variant.study]
    studies = [each for _, each in valid]
    folder.progress(f"evaluating {len(valid)} design{'s' if len(valid) > 1 else ''}")
    designs = Designs(folder, workers, studies, len(valid))
    solved = designs.outcomes(valid, evaluate)
    failed = [each for each in solved if isinstance(each, Failed)]
    if len(failed) == len(solved):
        raise UntrustworthyResult(
            f"no design could be solved. With {valid[0][0]}: {failed[0].error}"
        )
    outcomes = iter(solved)
    rows = [_row(v, next(outcomes) if v.study else Failed(error=v.refusal)) for v in grid]
    passing = [row for row in rows if row.verdict == "pass"]
    notices = [*_of_inputs(study, studies), *_warnings(valid, solved)]
    result = SweepResult(
        name=study.name,
        varied=tuple(variations),
        designs=tuple(rows),
        lightest_passing=min(passing, key=lambda r: r.mass_kg or 0).values if passing else None,
        reused=designs.reused,
        versions=versions(),
        inputs=study.inputs(),
        **warned([*notices, *_idle_keys(list(variations), rows)]),
    )
    with folder.publish("sweep") as stage:
        write_result(stage, result)
        sweep_chart(result, stage / "sweep.png")
    return result


def _row(variant: Variant, outcome: Outcome) -> SweptDesign:
    if isinstance(outcome, Failed):
        return SweptDesign(values=variant.values, error=outcome.error)
    assert variant.study is not None
    required, least = variant.study.required_safety_factor, variant.study.required_life_hours
    cracks = False
    if least and outcome.life_hours is not None and not outcome.criteria:
        cracks = outcome.life_hours < least * (1 + outcome.mesh_error) ** 3  # of the stress
        cracks |= not outcome.within_validity
    worst = outcome.criteria.governing if outcome.criteria else None
    return SweptDesign(
        **dict(outcome),
        values=variant.values,
        required_safety_factor=required,
        required_life_hours=least,
        verdict=verdict(outcome.usage(required) <= 1 and not cracks),
        mode=worst.mode if worst else None,
        mode_case=worst.case if worst else None,
        mode_place=worst.place if worst else None,
    )


def _of_inputs(study: Study, designs: Sequence[Study]) -> list[Notice]:
    """Return the notices of all designs. What one leaves unused may serve another."""
    of_files = study.changed({}).notices
    flags = [each for each in study.notices if each not in of_files]
    everywhere = [each for each in designs[0].notices if all(each in d.notices for d in designs)]
    return list(dict.fromkeys([*flags, *everywhere]))


def _warnings(valid: Sequence[tuple[str, Study]], solved: Sequence[Outcome]) -> Iterator[Notice]:
    pairs = zip(valid, solved, strict=True)
    found = ((name, each.notices) for (name, _), each in pairs if isinstance(each, Solved))
    for warning, where in concerning(found).items():
        more = f" and {len(where) - 1} more" if len(where) > 1 else ""
        text = warning.text + f" With {where[0]}{more}."
        yield warning if len(where) == len(valid) else Notice(warning.code, text)


def _idle_keys(keys: Sequence[str], rows: Sequence[SweptDesign]) -> Iterator[Notice]:
    solved = [row for row in rows if row.error is None]
    for key in keys:
        families: dict[str, list[str]] = {}
        for row in solved:
            plotted = row.mass_kg, row.safety_factor, row.life_hours, row.utilisation
            required = row.required_safety_factor, row.required_life_hours
            figures = " ".join(f"{each or 0:.9g}" for each in (*plotted, *required))
            families.setdefault(label({**row.values, key: ""}), []).append(figures)
        compared = [set(family) for family in families.values() if len(family) > 1]
        if compared and all(len(figures) == 1 for figures in compared):
            yield Notice(
                "idle_key",
                f"Varying {key} changes no result: it does not bear on what governs.",
            )
