"""The picture of a convergence study."""

from pathlib import Path

from fea.jobs.converge.result import ConvergeResult
from fea.jobs.converge.tables import level_label
from fea.output.charts import chart, label_axis


def convergence_chart(result: ConvergeResult, png: Path | None = None) -> str:
    elements = [level.elements for level in result.levels]
    with chart(columns=2, height=4.4, png=png) as drawn:
        stress, relative = drawn.axes
        for index, quantity in enumerate((*result.quantities, *result.modes)):
            values, singular = quantity.values, quantity.status == "singular"
            style, colour = "o--" if singular else "o-", f"C{index}"
            style = "s:" if index >= len(result.quantities) else style
            if quantity.unit == "MPa":
                stress.plot(elements, values, style, color=colour)
            label = f"{quantity.name} ({quantity.case}): {quantity.status}"
            gaps = [100 * (value / (values[-1] or 1) - 1) for value in values]
            points = ([], []) if singular else (elements, gaps)  # which leaves only its legend
            relative.plot(*points, style, color=colour, label=label)
        band = 100 * result.tolerance
        relative.axhspan(-band, band, color="0.92", zorder=0)
        stress.set(ylim=0, title="Design stress and raw peak")
        label_axis(stress.yaxis, "von Mises stress", "MPa")
        relative.set(ylabel="against the finest mesh, %", title=f"Settling (band: ±{band:g} %)")
        labels = [str(level_label(level)) for level in result.levels]
        for axes in (stress, relative):
            axes.set(xscale="log", xlabel="general size, and elements")
            axes.set_xticks(elements, labels)
            axes.minorticks_off()
        drawn.figure.legend(loc="outside lower center", ncols=2)
    return drawn.source
