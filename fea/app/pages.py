"""What the page answers: to start a study, to edit it, to run it and to show its results."""

import os
import threading
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache, lru_cache, partial, reduce
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, abort, current_app, g, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from fea.analysis.cases import load_cases
from fea.analysis.one_pass import Analysis
from fea.app.forms import faults_by_field, study_form
from fea.app.results import shown_results
from fea.app.running import COMMANDS, Job
from fea.app.study_files import StudyFiles, studies_under
from fea.bucket.build import Bucket, build_solid
from fea.bucket.cad.cad_file import LARGEST_STEP
from fea.bucket.solid import Solid
from fea.errors import InputError, UntrustworthyResult, blaming
from fea.jobs.geometry.sketch import Sketch, sketch
from fea.jobs.improve.result import ImproveResult
from fea.jobs.init.kinds import COUPLERS, KINDS
from fea.jobs.init.numbers import LIMITS
from fea.jobs.init.recipe import init_study
from fea.jobs.run.result import RunResult
from fea.materials.steel_file import built_in_steels
from fea.output.manifest import STATE, SUPERSEDED
from fea.output.store import ResultFolder, results_folder
from fea.phrases import Style, present_style, printing
from fea.reading.names import file_name
from fea.reading.text import MEGABYTE, confined_to, refuse_outside
from fea.report.sections import stress
from fea.report.stored_run import StoredRun
from fea.report.templates import render_page
from fea.study.study import Study, load_study
from fea.versions import fingerprint

LARGEST_UPLOAD = LARGEST_STEP

pages = Blueprint("pages", __name__)

_ONE_AT_A_TIME = threading.Lock()
_CHANGED = (
    "The study's files were changed elsewhere meanwhile. Nothing was written: reload the page."
)


@pages.before_request
def _enter() -> None:
    g.root, g.held = current_app.config["ROOT"], ExitStack()
    g.held.enter_context(confined_to(g.root))
    g.held.enter_context(printing(Style(request.cookies.get("units") == "us", plain_names=True)))
    if request.endpoint not in ("pages.progress", "pages.file"):
        g.held.enter_context(_ONE_AT_A_TIME)
    if name := (request.view_args or {}).pop("study", None):
        g.name, g.path = name, g.root / name
        refuse_outside(g.path)


@pages.teardown_request
def _leave(_: object) -> None:
    g.pop("held", ExitStack()).close()


@pages.errorhandler(InputError)
@pages.errorhandler(UntrustworthyResult)
@pages.errorhandler(RequestEntityTooLarge)
def _refused(error: Exception) -> ResponseReturnValue:
    message = str(error).replace(f"{g.root}{os.sep}", "")
    if isinstance(error, RequestEntityTooLarge):
        limit = LARGEST_UPLOAD / MEGABYTE
        return {"faults": {"step": f"The file is larger than the limit of {limit:g} MB."}}, 413
    if request.method == "GET":
        return _page("refused.html", message=message), 400
    if message.startswith("--"):  # of init, by its flag
        return {"faults": {message[2:].partition(":")[0].replace("-", "_"): message}}, 400
    return {"faults": faults_by_field(message, g.form) if "form" in g else {"": message}}, 400


@pages.get("/")
def start() -> str:
    known = {"numbers": LIMITS, "kinds": KINDS, "couplers": COUPLERS}
    found = list(studies_under(g.root))
    return _page("start.html", studies=found, most=LARGEST_UPLOAD / MEGABYTE, **known)


@pages.post("/")
def create() -> ResponseReturnValue:
    keys = *LIMITS, "rating", "kind", "coupler"
    typed: dict[str, Any] = {key: request.form.get(key, "").strip() or None for key in keys}
    with blaming("--name: "):
        folder = g.root / file_name(request.form.get("name", ""))
        refuse_outside(folder)
    with TemporaryDirectory(prefix=".upload-", dir=g.root) as scratch:
        if upload := request.files.get("step"):
            typed["step"] = Path(scratch, "drawing.step")  # its own name is only text
            upload.save(typed["step"])
        try:
            draft = init_study(folder, **typed)
        except InputError as error:
            raise InputError(str(error).replace(f"{scratch}{os.sep}", "")) from None
    address = url_for(".describe", study=f"{folder.name}/study.toml")
    return {"go": address, "warnings": [each.sentence for each in draft.warnings]}


@pages.get("/describe/<path:study>")
def describe() -> str:
    files = StudyFiles(g.root, g.path)
    form, steels = study_form(files), built_in_steels()
    return _page("describe.html", form=form, steels=steels, version=files.version, job=_job())


@pages.post("/describe/<path:study>")
def edit() -> ResponseReturnValue:
    """Show the bucket with the edits that were sent, and if asked save them."""
    sent, files = request.get_json(), StudyFiles(g.root, g.path)
    if sent["version"] != files.version:
        return {"faults": {"": _CHANGED}}, 409
    g.form = form = study_form(files)
    fields, removable = form.all_fields(), [each.key for each in form.all() if each.is_optional]
    for key, typed in sent["edits"].items():
        if key not in (*fields, *removable):
            abort(400)
        files.set(key, fields[key].value(typed) if key in fields else None)
    study = files.study()
    analysis = Analysis(study)
    analysis.solid, draw = _solid(study.bucket)
    outline, drawn = analysis.solid.outline, draw()
    warnings = dict.fromkeys(n.sentence for n in analysis.notices(load_cases(study, outline)))
    if sent["save"]:
        files.save()
    view = _page("view.html", sketch=drawn, named=False, outline=outline, warnings=warnings)
    return {"view": view, "version": files.version}


@pages.get("/result/<path:study>")
def result() -> str:
    if (job := _job()).is_running:
        return _page("running.html")
    study, version = load_study(g.path), StudyFiles(g.root, g.path).version
    shown = shown_results(study, _folder(study), _solid(study.bucket)[0].outline)
    return _page("result.html", failure=job.failure, version=version, **shown)


@pages.post("/result/<path:study>")
def act() -> ResponseReturnValue:
    """Start or cancel a job. With the number of a cure, that is first written into the study."""
    if (name := request.form["job"]) == "cancel":
        _job().cancel()
        return {"go": url_for(".result", study=g.name)}
    folder = _folder(study := load_study(g.path))
    if name.isdecimal() and not _job().is_running:
        files, cures = StudyFiles(g.root, g.path), folder.read(ImproveResult)
        if request.form["version"] != files.version or not cures:
            return {"faults": {"": _CHANGED}}, 409
        for key, value in cures.changes[int(name)].set.items():
            files.set(key, value, reduce(_recorded, key.split("."), study.inputs()))
        files.study()
        files.save()
    _job().start(name if name in COMMANDS else "run", g.path.relative_to(g.root), g.root)
    return {"go": url_for(".result", study=g.name)}


@pages.get("/progress/<path:study>")
def progress() -> ResponseReturnValue:
    return _job().progress()


@pages.get("/viewer/<path:study>")
def viewer() -> str:
    folder = _folder(load_study(g.path))
    summary = folder.read(RunResult) or abort(404)
    section = stress.section(StoredRun(summary, folder))
    return render_page("viewer.html", [section], summary=summary, pictures=[None, None])


@pages.get("/file/<path:study>")
def file() -> ResponseReturnValue:
    """Send a file that a job has published for the present inputs, and no other."""
    found = _folder(load_study(g.path)).current(request.args["name"]) or abort(404)
    refuse_outside(found)
    return send_file(found, as_attachment=found.suffix not in (".html", ".pdf"))


def _page(template: str, **context: Any) -> str:
    shared = {"url_for": url_for, "study": g.get("name"), "us": present_style().us_units}
    return render_page(template, **shared, **context)


def _job() -> Job:
    refuse_outside(folder := g.root / "results" / STATE / f"job-{fingerprint(g.name)}")
    return Job(folder)


def _folder(study: Study) -> ResultFolder:
    """Return the results folder that the command has, when it is given in the served folder."""
    path = g.root / "results" / study.name
    for each in path, path / STATE, path / SUPERSEDED:
        refuse_outside(each)
    return results_folder(study, path)


def _solid(bucket: Bucket) -> tuple[Solid, Callable[[], Sketch]]:
    """Return a bucket's solid, and what sketches it. Both are kept for the next request."""
    return _built(bucket.model_dump_json(exclude_none=True), type(bucket))


@lru_cache(maxsize=4)
def _built(recorded: str, kind: type[Bucket]) -> tuple[Solid, Callable[[], Sketch]]:
    solid = build_solid(bucket := kind.model_validate_json(recorded))
    return solid, cache(partial(sketch, bucket, solid))


def _recorded(inputs: Any, step: str) -> Any:
    return inputs.get(step) if isinstance(inputs, dict) else None
