"""What the page shows of a study's results. It reads them, and solves nothing."""

from contextlib import suppress

from fea.bucket.outline import Outline
from fea.errors import InputError
from fea.jobs.compare.tables import difference_table
from fea.jobs.improve.result import ImproveResult
from fea.jobs.improve.tables import CAVEAT, change_tables
from fea.jobs.run.result import RunResult
from fea.output.inputs import differing
from fea.output.manifest import SUPERSEDED
from fea.output.mode_tables import JudgedDesign, side_by_side
from fea.output.store import ResultFolder
from fea.output.table import Table
from fea.report.advice import first_change
from fea.report.contents import job_sections
from fea.report.first_screen import first_screen
from fea.report.sections import joints
from fea.report.stored_run import stored_results
from fea.study.study import Study


def shown_results(study: Study, folder: ResultFolder, outline: Outline) -> dict[str, object]:
    results, summary = stored_results(study, folder, outline)
    sections, cures = job_sections(results), folder.read(ImproveResult)
    sections += [joints.section(summary)] if summary else []
    names = ["report.pdf", *(case.vtu for case in (summary.cases if summary else ()))]
    return {
        "summary": summary,
        "verdict": summary and first_screen(results, summary, sections),
        "advice": summary and first_change(summary, sections),
        "files": [name for name in names if folder.current(name)],
        "beside": _beside_earlier(summary, folder) if summary else [],
        "cures": cures and change_tables(cures),
        "caveat": CAVEAT,
    }


def _beside_earlier(now: RunResult, folder: ResultFolder) -> list[Table]:
    """Return this design beside the one whose results it moved aside."""
    with suppress(InputError):
        if before := ResultFolder.as_found(folder.path / SUPERSEDED).read(RunResult):
            figures = side_by_side([_column("Before", before), _column("Now", now)])
            changed = differing([before.inputs, now.inputs]).items()
            return [figures, difference_table(["Before", "Now"], changed)]
    return []


def _column(label: str, run: RunResult) -> JudgedDesign:
    size = run.bucket.columns("mass_kg heaped_sae_capacity_m3")
    strength = run.columns("safety_factor verdict criteria")
    return JudgedDesign.model_validate({"label": label, **size, **strength})
