"""Where the welds will crack first, and when."""

from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes

from fea.jobs.fatigue import tables
from fea.jobs.fatigue.result import FatigueResult, LogFigures
from fea.output.charts import CAUTION, FAIL, MUTED, SERIES, chart, label_axis, use_log_scale
from fea.output.section import Finding, Results, Section, Sections
from fea.output.table import Status
from fea.strength.modes import Crack, root_counts, root_crack

_MOST_LABELS = 14


def sections(results: Results) -> Sections:
    if result := results.folder.read(FatigueResult):
        status: Status = result.verdict or "note"
        if status != "fail" and not result.within_validity:
            status = "caution"
        context = {
            "result": result,
            "duty": tables.duty_sentence(result),
            "left_out": tables.left_out_table(result),
            "mix": tables.mix_table(result),
            "toes": tables.inspection_table(result),
            "roots": tables.root_table(result),
        }
        charts = {"chart": lambda: _chart(result), "passes": lambda: _passes_chart(result.log)}
        if found := result.calibration:
            context["crack"] = tables.calibration_sentence(found)
            context["scaled"] = tables.calibration_table(found)
        finding = Finding(status, tables.life_sentence(result))
        roots = [
            root_crack(root.name, root.position_mm, root.life_hours, root.within_validity)
            for root in result.roots
            if root_counts(root.stated, root.life_hours, result.life_hours)
        ]
        cracks = [*(Crack(**dict(toe)) for toe in result.toes), *roots]
        yield Section("fatigue", "Weld fatigue", context, finding, cracks=cracks, charts=charts)


def _chart(result: FatigueResult) -> str:
    toes = result.toes[: tables.SHOWN]
    with chart(columns=2, height=3.4) as drawn:
        stress, lives = drawn.axes
        (_draw_spectrum if result.log or len(result.mix) > 1 else _draw_cycle)(stress, result)
        ranks = range(1, len(toes) + 1)
        lives.plot(ranks, [toe.life_hours for toe in toes], "o", color=SERIES[0], label="design")
        if result.median_life_hours:
            medians = [toe.median_life_hours or 0 for toe in toes]
            lives.plot(ranks, medians, "o", color=SERIES[0], mfc="white", label="median")
        if required := result.required_life_hours:
            lives.axhline(required, color=FAIL, lw=1, label="required")
        lives.legend(loc="best")
        lives.set(xticks=ranks, xlabel="Toe", ylabel="Life, h", title="Lives")
        use_log_scale(lives)
    return drawn.source


def _passes_chart(log: LogFigures | None) -> str | None:
    if not (log and log.passes):
        return None
    with chart(columns=2) as drawn:
        one, spread = drawn.axes
        peaks, (seconds, force) = np.array(log.pass_peaks_N) / 1e3, np.transpose(log.typical_pass)
        one.plot(seconds, force / 1e3, label="counted")
        spread.stairs(peaks, np.linspace(0, 100, len(peaks) + 1), baseline=None, lw=1.5)
        top = (1.5 if log.left_out else 1.05) * max(peaks[-1], 1e-3)
        for each in log.left_out:
            style = {"sensor faults": ("x", FAIL), "end stops": ("+", CAUTION)}[each.kind]
            for axes, points, per in (one, each.in_typical_pass, 1), (spread, each.forces_N, 0.01):
                x, y = np.reshape(points, (-1, 2)).T
                marks = x / per, np.minimum(y / 1e3, 0.98 * top), style[0]
                axes.plot(*marks, color=style[1], label=f"{each.kind}, left out")
        one.set(title="A typical pass", xlabel="Time, s")
        spread.set(title="The peak of each pass", xlabel="Passes, from the lightest, %")
        for axes in drawn.axes:
            axes.set_ylim(0, top)
            label_axis(axes.yaxis, "Force on the teeth", "kN")
        drawn.figure.legend(*one.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return drawn.source


def _draw_cycle(axes: Axes, result: FatigueResult) -> None:
    stress, steps = result.toes[0].history_MPa, [*result.cycle, result.cycle[0]]
    axes.axhline(0, color=MUTED, lw=0.8)
    axes.plot([*stress, stress[0]], marker="o")
    if len(steps) <= _MOST_LABELS:
        axes.set_xticks(range(len(steps)), [step[:20] for step in steps], rotation=30, ha="right")
    axes.set_title("One cycle at toe 1")
    label_axis(axes.yaxis, "Hot-spot stress", "MPa")


def _draw_spectrum(axes: Axes, result: FatigueResult) -> None:
    if counted := result.toes[0].counted:
        often = list(accumulate(each.count * result.cycles_per_hour for each in counted))
        ranges = [each.range_MPa for each in counted]
        axes.step([often[0] / 2, *often], [ranges[0], *ranges], where="pre")
        axes.set(xscale="log", ylim=0)
        axes.xaxis.set_major_formatter("{x:,.10g}")
    axes.set(xlabel="Times an hour that it is reached", title="Ranges at toe 1")
    label_axis(axes.yaxis, "Range", "MPa")
