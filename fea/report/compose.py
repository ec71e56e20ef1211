"""The report's files, from whatever is current in a results folder. It writes nothing."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

from fea.bucket.outline import Outline
from fea.jobs import modules_named
from fea.jobs.run.result import RunResult
from fea.output.charts import chart, data_uri
from fea.output.manifest import REPORT, REPORT_JOB
from fea.output.pictures.rendering import rendered_pictures, start_renderer
from fea.output.pictures.scene import Scene, subject
from fea.output.pictures.staging import Stage
from fea.output.pictures.stills import NAMES, case_shown, pictures_of
from fea.output.section import Results
from fea.output.store import ResultFolder
from fea.phrases import Style, present_style, printing
from fea.report.advice import assumptions, first_change
from fea.report.contents import build_sections
from fea.report.first_screen import first_screen
from fea.report.stored_run import StoredRun, stored_results
from fea.report.templates import render_page
from fea.study.report_file import ReportSpec
from fea.study.study import Study
from fea.versions import versions


def warm_up() -> None:
    """Load what a report needs, in a process that will be asked for one."""
    modules_named("section")
    with chart() as drawn:
        drawn.axes[0].set_title("fonts")
    start_renderer()  # last, so that the job keeps a core to itself


def compose(
    study: Study, folder: ResultFolder, outline: Outline | None, style: Style
) -> tuple[dict[str, bytes], list[str]]:
    """Return the report's files by name, and what the user should be told."""
    with printing(style):
        return _files(*stored_results(study, folder, outline))


def _files(results: Results, summary: RunResult | None) -> tuple[dict[str, bytes], list[str]]:
    said = []
    run = StoredRun(summary, results.folder) if summary else None
    files = _current_pictures(run) if run else {}
    pictures = list(files.values())
    if files or run is None or run.vtu is None:
        sections = build_sections(results, run)
    else:
        scenes = _scenes(results.study, run)
        with ThreadPoolExecutor(1) as background:
            rendering = background.submit(rendered_pictures, *scenes)
            sections = build_sections(results, run)
        pictures = rendering.result() or [png for each in scenes for png in pictures_of(each, None)]
        if rendering.result() is None:
            said.append(
                f"OpenGL does not work here, so {' and '.join(NAMES)} were skipped; "
                "the report has plainer pictures"
            )
        else:
            files = dict(zip(NAMES, pictures, strict=True))
    files[REPORT] = render_page(
        "page.html",
        sections,
        about=results.study.report or ReportSpec(),
        assumed=assumptions(results.study, summary),
        advice=first_change(summary, sections),
        study=results.study,
        outline=results.outline,
        summary=summary,
        governing=summary and summary.governing,
        pictures=[data_uri("image/png", picture) for picture in pictures],
        verdict=first_screen(results, summary, sections),
        style=present_style(),
        versions=versions(),
        fingerprint=results.folder.inputs_fingerprint,
        date=date.today(),
    ).encode(errors="replace")
    return files, said


def _scenes(study: Study, run: StoredRun) -> list[Scene]:
    """Return the governing case from both ends; with `[criteria]`, what happens first leads."""
    assert run.vtu is not None
    case, judged, stage = run.summary.governing, run.summary.criteria, Stage(run.mesh)
    scenes = [stage.of_case(case.name, case.hot_spots, run.vtu)]
    if judged:
        mode, stored = judged.weakest, [c for c in run.summary.cases if run.folder.current(c.vtu)]
        others = {each.name for each in study.cases if each.duty != mode.duty}
        # A life has no one case, so that with the most stress in normal duty stands for it.
        shown = min(stored, key=lambda c: (c.name != mode.case, c.name in others, c.safety_factor))
        first = stage.of_mode(mode, shown.name, run.folder.path / shown.vtu)
        scenes = [first, replace(scenes[0], views=scenes[0].views[:1])]
    about = _subject(run.summary)
    return [replace(s, legend=replace(s.legend, subject=about)).in_shown_units() for s in scenes]


def _current_pictures(run: StoredRun) -> dict[str, bytes]:
    """Return both stored pictures or none. Solving more cases may bring another to govern."""
    if not run.vtu or REPORT_JOB in run.folder.outdated_jobs():
        return {}
    found = {name: path.read_bytes() for name in NAMES if (path := run.folder.current(name))}
    shown = [case_shown(picture) for picture in found.values()]
    return found if shown == [subject(_subject(run.summary))] * len(NAMES) else {}


def _subject(summary: RunResult) -> str:
    weakest = summary.criteria.weakest if summary.criteria else None
    return summary.governing.name + (f", {weakest.mode} {weakest.reached:.4g}" if weakest else "")
