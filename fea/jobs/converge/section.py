"""How much the answer depends on the mesh."""

from fea.jobs.converge.plot import convergence_chart
from fea.jobs.converge.result import ConvergeResult
from fea.jobs.converge.tables import trend_tables
from fea.jobs.run.result import RunResult
from fea.output.cells import listed, percent, rounded_down
from fea.output.mode_tables import mode_title
from fea.output.section import Finding, Results, Section, Sections
from fea.strength.modes import deciding
from fea.study.study import Study


def sections(results: Results) -> Sections:
    result, run = results.folder.read(ConvergeResult), results.folder.read(RunResult)
    finding = Finding("note", "Not run for these inputs, so the mesh error is not known.")
    if run and run.mesh_error is not None:
        finding = Finding("note", "Not run. The mesh errors are estimated from two meshes.")
    if result:
        finding = _finding(result, results.study, run)
    context = {"result": result, "tables": result and trend_tables(result)}
    charts = {"chart": lambda: convergence_chart(result)} if result else {}
    yield Section("converge", "Mesh convergence", context, finding, charts=charts)


def _finding(result: ConvergeResult, study: Study, run: RunResult | None) -> Finding:
    finest = result.levels[-1]
    state = "Converged" if result.converged else "Not converged"
    text = (
        f"{state} to {100 * result.tolerance:g} %. The finest mesh gives a safety factor of "
        f"{rounded_down(finest.safety_factor)} in {result.governing_case}."
    )
    refined = {each.case for each in result.cases}
    if left_out := [case.name for case in study.cases if case.name not in refined]:
        text += f" Not refined: {listed(left_out, 4)}."
    gaps = [abs(gap) for each in result.cases if (gap := each.study_mesh_against_finest)]
    if gaps:
        text += f" Stress on the study’s mesh is up to {percent(max(gaps))} from the finest."
    known_to_fail = run and run.governing.verdict == "fail"
    ruling = deciding([each.finest for each in result.modes])
    if failing := [mode_title(mode).lower() for mode in ruling if mode.verdict == "fail"]:
        return Finding("fail", f"{text} On it these fail: {listed(failing)}.")
    required, against = study.required_safety_factor, ""
    if study.criteria:  # of the failure modes, only the range from no load follows from this factor
        required, against = study.criteria.repeated_yielding / 2, " against repeated yielding"
    if finest.safety_factor < required and not known_to_fail:
        return Finding("fail", f"{text} The study requires {required:g}{against}.")
    return Finding("pass" if result.converged and not left_out else "caution", text)
