"""The stated mesh error of every mode, against much finer meshes, on seeded buckets.

    python -m benchmarks.mesh_error [--buckets 20] [--first 0] [--keep FOLDER]

A third of the buckets are as `init` makes them, a third have a thin plate, and a third are worn.
Each takes a few minutes; with --keep, what is in that folder is not solved again. It fails if a
preset passes a mode that is loaded 3 % beyond what it bears, if the default mesh reads over 7 % on
the unsafe side, or if the stated error covers the true one less than nine times in ten. No preset
may refine a margin that is in doubt, which would only help it.
"""

import argparse
import json
import sys
from collections import defaultdict
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import fea
from fea.analysis.judge import CriteriaJudge
from fea.analysis.limit_judge import limit_findings
from fea.analysis.mesh_error import RATIO, mesh_error
from fea.analysis.one_pass import Analysis
from fea.bucket.mesh.sizing import PRESETS
from fea.cli.terminal import print_lines
from fea.output.table import Table
from fea.study.study import load_study

REFERENCE = 0.55  # of the default size
OF_LIMITS = 0.7  # the same for collapse and buckling, whose mesh is then halved where they happen
OVERLOAD, MOST_UNSAFE, LEAST_COVERED = 1.03, 0.07, 0.9
WITH_FINE = 0, 7  # the seeds of an ordinary and a thin bucket: that preset is slow
THINNED = "top_plate", "torque_tube", "side_plates", "shell"
CASES = (
    {"dig": "breakout"},
    {"dig": "breakout", "teeth": "centre"},
    {"dig": "breakout", "teeth": "corner"},
    {"dig": "crowd"},
    {"side_force": "swing", "pose": [-10, -110, -20], "payload": False},
)


def seeded_study(seed, folder):
    random = np.random.default_rng(seed)
    file = fea.init(folder, operating_mass=f"{random.uniform(2, 40):.1f} t", kind="trenching")
    bucket, name = load_study(file).bucket, "load"
    settings = {
        "cases": [CASES[seed % len(CASES)] | {"name": name}],
        "fatigue": {"cycle": ["unloaded", name], "cycles_per_hour": 100},
    }
    if seed % 3 == 1:
        plate = THINNED[seed // 3 % len(THINNED)]
        thin = bucket.tip_radius / random.uniform(230, 350)
        settings[f"bucket.{plate}.thickness"] = round(thin, 1)
    if seed % 3 == 2:
        for plate in "shell", "side_plates", "lip":
            left = random.uniform(0.55, 0.8) * bucket.plates()[plate].thickness
            settings[f"bucket.{plate}.worn_to"] = round(left, 1)
    return load_study(file, settings)


def stress_figures(analysis, scale):
    graded = analysis.on(analysis.plan.scaled(scale))
    judge = CriteriaJudge(graded, analysis.cases())
    graded.solve(*judge.readers, last=True)
    found = {each.mode.mode: each.likely for each in judge.findings if each.mode.mode != "pins"}
    return {"first_yield": judge.first_yield.governing.safety_factor} | found


def limits(analysis, scale, settle=False):
    plain = analysis.on(analysis.plan.scaled(scale)).ungraded()
    return limit_findings(plain, analysis.cases(), settle=settle).findings


@contextmanager
def analysed(seed):
    with (
        TemporaryDirectory() as folder,
        Analysis(seeded_study(seed, Path(folder)), most_meshes=2) as analysis,
    ):
        yield analysis


def converged_limits(seed):
    with analysed(seed) as analysis:
        settled = limits(analysis, REFERENCE if seed in WITH_FINE else OF_LIMITS, settle=True)
        return {each.mode.mode: each.likely for each in settled}


def converged_stresses(seed):
    with analysed(seed) as analysis:
        return stress_figures(analysis, REFERENCE)


def on_presets(seed, exact):
    """For each preset, each mode's figure and stated error."""
    presets = {name: at for name, at in PRESETS.items() if at >= 1 or seed in WITH_FINE}
    with analysed(seed) as analysis:
        # A search goes as far as its margin needs, so these are made to fail by a little.
        required = {mode: OVERLOAD * exact[mode] for mode in ("collapse", "buckling")}
        factors = analysis.study.factors.model_copy(update=required)
        near = analysis.changed(analysis.study.model_copy(update={"criteria": factors}))
        stresses, of_limits = cache(partial(stress_figures, analysis)), cache(partial(limits, near))
        found = {}
        for name, scale in presets.items():
            of_size = analysis.on(analysis.plan.scaled(scale)).ungraded().plan.size / analysis.size
            second = stresses(round(RATIO * scale, 1))  # for the fine preset, the default mesh
            found[name] = {
                mode: (figure, mesh_error(mode, scale, figure, second[mode]))
                for mode, figure in stresses(scale).items()
            } | {e.mode.mode: (e.mode.reached, e.mode.mesh_error) for e in of_limits(of_size)}
    return found


def kept(file, solve):
    if not file.exists():
        print(file.stem, file=sys.stderr)
        file.write_text(json.dumps(solve()))
    return json.loads(file.read_text())


def errors(found, preset):
    """Yield each mode, its true error (positive if unsafe), its stated one, and if it passes."""
    for mode, (reached, stated) in found.get(preset, {}).items():
        exact = found["reference"][mode]
        yield mode, reached / exact - 1, stated, reached / (1 + stated) >= OVERLOAD * exact


def summary(buckets):
    rows, missed = [], False
    for preset in PRESETS:
        by_mode = defaultdict(list)
        for found in buckets:
            for mode, *each in errors(found, preset):
                by_mode[mode].append(each)
        shares = []
        for mode, each in by_mode.items():
            true, stated, passes = np.transpose(each)
            covered = np.abs(np.log1p(true)) <= np.log1p(stated)
            shares += covered.tolist()
            in_stress = np.cbrt(1 + true) - 1 if mode == "fatigue" else true
            missed |= passes.any() or (preset == "default" and in_stress.max() > MOST_UNSAFE)
            span, median = f"{true.min():+.1%} to {true.max():+.1%}", f"{np.median(stated):.0%}"
            count = f"{covered.sum()} of {len(true)}"
            rows.append([preset, mode, span, median, count, f"{passes.sum():.0f}"])
        missed |= sum(shares) < LEAST_COVERED * len(shares)
    headers = ["Mesh", "Mode", "True error, + unsafe", "Stated, median", "Covered", "False passes"]
    print_lines([Table(headers, rows)])
    return missed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buckets", type=int, default=20)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--keep", type=Path)
    given, buckets = parser.parse_args(), []
    with TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for seed in range(given.first, given.first + given.buckets):
            exact = kept(folder / f"stresses-{seed}.json", partial(converged_stresses, seed))
            exact |= kept(folder / f"limits-{seed}.json", partial(converged_limits, seed))
            presets = kept(folder / f"presets-{seed}.json", partial(on_presets, seed, exact))
            buckets.append({"reference": exact} | presets)
    return summary(buckets)


if __name__ == "__main__":
    sys.exit(int(main()))
