"""Find a solved case in a results folder, and show it."""

from pathlib import Path

from fea.errors import InputError
from fea.jobs.run.result import CaseResult, RunResult
from fea.output.pictures.rendering import show
from fea.output.pictures.staging import Stage
from fea.output.store import ResultFolder
from fea.output.vtu import read_mesh
from fea.progress import Progress, silent
from fea.reading.names import suggestion


def stored_case(
    results: Path, name: str | None, progress: Progress = silent
) -> tuple[RunResult, CaseResult, Path]:
    """Return the governing case, unless one is named, and its VTU."""
    folder = ResultFolder.as_found(
        results.parent if results.name == "summary.json" else results, progress
    )
    summary = folder.read(RunResult)
    if summary is None:
        raise InputError(
            f"{results} holds no solved cases. Name the folder that `bucket-fea run` wrote, "
            "such as results/hard-clay."
        )
    cases, name = {case.name: case for case in summary.cases}, name or summary.governing_case
    if name not in cases:
        raise InputError(f'{results} has no solved case "{name}". {suggestion(name, cases)}')
    case = cases[name]
    vtu = folder.current(case.vtu)
    if vtu is None:
        raise InputError(f"{folder.path / case.vtu} is missing or changed. Run the case again.")
    return summary, case, vtu


def show_case(summary: RunResult, case: CaseResult, vtu: Path) -> None:
    scene = Stage(read_mesh(vtu)).of_case(case.name, case.hot_spots, vtu)
    if not show(scene, f"{summary.name}: {case.name}"):
        raise InputError(
            "no window can be opened, as there is no display with OpenGL here. "
            f"{vtu.with_name('report.html')} has the same view, for any browser."
        )
