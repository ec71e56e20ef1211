"""The lightest plates that the sizing found, or the part that stops it."""

from collections.abc import Sequence

import numpy as np

from fea.jobs.size.result import SizeResult, TriedDesign
from fea.jobs.size.tables import part_table
from fea.output.charts import FAIL, MUTED, PASS, SERIES, chart, label_axis
from fea.output.section import Finding, Results, Section, Sections
from fea.phrases import quantity


def sections(results: Results) -> Sections:
    if result := results.folder.read(SizeResult):
        context = {"result": result, "parts": part_table(result)}
        charts = {"chart": lambda: _chart(result)}
        # Never "pass": that would speak for the bucket as given, which is another one.
        finding = Finding("note" if result.verdict == "pass" else "caution", result.conclusion)
        yield Section("size", "Plate sizing", context, finding, _measured(result), charts=charts)


def _measured(result: SizeResult) -> str:
    changed = [
        f"{p.words} {quantity(p.thickness_mm, 'mm')}"
        for p in result.parts
        if p.thickness_mm > p.given_thickness_mm
    ]
    mass = quantity(result.mass_kg, "kg", 0)
    text = f"at {mass} it passes, with {', '.join(changed)} among its plates."
    return text if changed and result.verdict == "pass" else ""


def _chart(result: SizeResult) -> str:
    solved = [trial for trial in result.trials if trial.error is None]
    kinds: Sequence[tuple[str, Sequence[TriedDesign | SizeResult], str, str]] = (
        ("coarse mesh", [each for each in solved if each.stage == "search"], "o", MUTED),
        ("study’s mesh", [each for each in solved if each.stage != "search"], "s", SERIES[0]),
        ("as given", solved[:1], "D", SERIES[1]),
        ("result", [result], "*", PASS if result.verdict == "pass" else FAIL),
    )
    key, level = (
        ("utilisation", 1) if result.criteria else ("safety_factor", result.required_safety_factor)
    )
    with chart() as drawn:
        (axes,) = drawn.axes
        for name, trials, marker, colour in kinds:
            points = np.array([(trial.mass_kg, getattr(trial, key)) for trial in trials]).T
            size = 14 if marker == "*" else 5
            axes.plot(*points, marker, color=colour, markersize=size, label=name)
        axes.axhline(level, color=FAIL, ls="--", lw=1, label="required")
        axes.set_ylabel(key.replace("_", " "))
        label_axis(axes.xaxis, "mass", "kg")
        drawn.figure.legend(loc="outside right center")
    return drawn.source
