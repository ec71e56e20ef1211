"""The order of the report: the bucket, the load cases, the other jobs, and their basis."""

from collections.abc import Iterator
from dataclasses import replace

from fea.jobs import modules_named
from fea.output.mode_tables import basis_table, unstated_welds
from fea.output.section import Results, Section
from fea.report.sections import (
    cases,
    drawing,
    free_body,
    inputs,
    inspection,
    joints,
    machine,
    parts,
    stress,
)
from fea.report.stored_run import StoredRun
from fea.strength.modes import Judgement


def job_sections(results: Results) -> list[Section]:
    jobs = [each for job in modules_named("section").values() for each in job.sections(results)]
    return sorted(jobs, key=lambda section: section.measured is not None)  # other designs last


def build_sections(results: Results, run: StoredRun | None) -> list[Section]:
    jobs = [_with_charts(each) for each in job_sections(results)]
    sections = [*jobs, *machine.sections(results, run)]
    if run:
        sections = [
            drawing.section(results, run),
            inspection.section(run, jobs),
            *_modes(run.summary.criteria),
            stress.section(run),
            *(each.section(run.summary) for each in (cases, parts, joints)),
            *sections,
            free_body.section(results, run),
        ]
    return [*sections, Section("limits", "Method and limits", {}), inputs.section(results)]


def _with_charts(section: Section) -> Section:
    drawn = {name: draw() for name, draw in section.charts.items()}
    return replace(section, context={**section.context, **drawn})


def _modes(judged: Judgement | None) -> Iterator[Section]:
    if judged:
        context = {"basis": basis_table(judged), "unstated": unstated_welds(judged)}
        yield Section("modes", "Failure modes", context)
