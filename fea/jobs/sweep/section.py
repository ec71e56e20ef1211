"""How mass, safety factor and life change with the inputs that a sweep varied."""

from fea.jobs.sweep.plot import sweep_chart
from fea.jobs.sweep.result import SweepResult
from fea.jobs.sweep.tables import best_change, design_table, lightest_design, missing_designs
from fea.output.section import Finding, Results, Section, Sections


def sections(results: Results) -> Sections:
    if result := results.folder.read(SweepResult):
        context = {
            "result": result,
            "designs": design_table(result),
            "missing": missing_designs(result),
        }
        charts = {"chart": lambda: sweep_chart(result)}
        finding = Finding("note", lightest_design(result))
        yield Section("sweep", "Sweep", context, finding, best_change(result), charts=charts)
