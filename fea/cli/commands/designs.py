"""Commands that evaluate many designs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fea.cli.options import JSON, MESH, PDF, SETTINGS, option
from fea.cli.study_input import StudyJob, read_study, with_study
from fea.cli.terminal import SCREEN, progress, show, warn
from fea.notices import unused

if TYPE_CHECKING:  # --help must answer at once
    from fea.output.store import ResultFolder
    from fea.parallel.workers import Workers
    from fea.study.study import Study

commands = typer.Typer()

_WORKERS = option("--workers", "N", "Local processes [default: as cores and memory allow].")
_SCHEDULER = option("--scheduler", "ADDRESS", "Use the Dask cluster at tcp://HOST:PORT.")


@commands.command()
@with_study
def sweep(
    job: StudyJob,
    vary: list[str] | None = option(
        "--vary",
        "KEY=A,B,C",
        "An input and its values, as in bucket.lip.thickness=40,45,50; may be repeated.",
    ),
    workers: int | None = _WORKERS,
    scheduler: str | None = _SCHEDULER,
) -> None:
    """Vary inputs, and tabulate and plot mass, safety factor and life."""
    from fea.jobs.sweep.recipe import sweep_study
    from fea.jobs.sweep.tables import missing_designs, sweep_lines
    from fea.jobs.sweep.variations import parse_variations

    variations = parse_variations(vary or ())
    with _started(job, workers, scheduler) as (study, folder, pool):
        result = sweep_study(study, folder, variations, pool)
    show(result, sweep_lines(result, folder.path), job.as_json)
    warn(missing_designs(result))


@commands.command()
@with_study
def size(job: StudyJob, workers: int | None = _WORKERS, scheduler: str | None = _SCHEDULER) -> None:
    """Pick the lightest stock plates that pass."""
    from fea.jobs.size.recipe import size_study
    from fea.jobs.size.tables import size_lines

    with _started(job, workers, scheduler) as (study, folder, pool):
        result = size_study(study, folder, pool)
    show(result, size_lines(result, folder.path), job.as_json)


@commands.command()
@with_study
def wear(job: StudyJob, workers: int | None = _WORKERS, scheduler: str | None = _SCHEDULER) -> None:
    """Give the thickness at which each wearing plate must be replaced."""
    from fea.jobs.wear.recipe import wear_study
    from fea.jobs.wear.tables import wear_lines

    with _started(job, workers, scheduler) as (study, folder, pool):
        result = wear_study(study, folder, pool)
    show(result, wear_lines(result, folder.path), job.as_json)


@commands.command()
@with_study
def improve(
    job: StudyJob, workers: int | None = _WORKERS, scheduler: str | None = _SCHEDULER
) -> None:
    """Try the cures for what fails or cracks first, and rank them by their measured effect."""
    from fea.jobs.improve.recipe import improve_study
    from fea.jobs.improve.tables import improve_lines

    with _started(job, workers, scheduler) as (study, folder, pool):
        result = improve_study(study, folder, pool)
    show(result, improve_lines(result, folder.path), job.as_json, width=SCREEN)


@commands.command()
def compare(
    designs: Annotated[
        list[Path], typer.Argument(metavar="A B ...", help="Study files or results folders.")
    ],
    mesh: str | None = MESH,
    settings: list[str] | None = SETTINGS,
    out: Path | None = option("--out", "DIR", "[default: results/compare]"),
    pdf: bool = PDF,
    as_json: bool = JSON,
) -> None:
    """Set designs side by side: mass, capacity, each failure mode and each toe's life."""
    from fea.jobs.compare.recipe import study_file
    from fea.jobs.compare.tables import compare_lines
    from fea.report.comparison import reported_comparison
    from fea.report.pdf import find_browser, print_report

    browser = find_browser() if pdf else None
    studies = [read_study(study_file(each), settings, mesh) for each in designs]
    result, folder = reported_comparison(studies, out, progress())
    if browser:
        print_report(browser, folder)
    show(result, compare_lines(result, folder.path), as_json)


@contextmanager
def _started(
    job: StudyJob, workers: int | None, scheduler: str | None
) -> Iterator[tuple["Study", "ResultFolder", "Workers"]]:
    from fea.parallel.workers import Workers

    idle = [unused("--workers", "a cluster has its own")] if workers and scheduler else []
    with (
        job.started(idle) as (analysis, folder),
        Workers(workers, scheduler, folder.progress) as pool,
    ):
        yield analysis.study, folder, pool
