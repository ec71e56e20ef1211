"""Each case is solved once, what is judged is kept, and no two jobs differ on one study."""

import shutil
from collections import Counter

import pytest
from small_study import STRONG_PINS, edge_load, small_study

from fea.analysis import one_pass
from fea.analysis.modes.buckling import LinearBuckling
from fea.analysis.modes.collapse import PlasticCollapse
from fea.analysis.one_pass import Analysis
from fea.jobs.collapse.recipe import collapse_study
from fea.jobs.compare.design import look_at
from fea.jobs.fatigue.recipe import fatigue_study
from fea.jobs.run.recipe import run_study
from fea.jobs.welds.recipe import welds_study
from fea.output.store import results_folder
from fea.parallel.evaluation import evaluate_unrefined
from fea.solver.stress import StressRecovery

CASES = edge_load("dig", 20), edge_load("back", -8), edge_load("pry", 30, duty="abuse")
TABLES = {
    "joints": STRONG_PINS,
    "welds": {"throat": 5},
    "fatigue": {"cycle": ["unloaded", "dig", "back"], "cycles_per_hour": 100},
}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    study = small_study(tmp_path_factory.mktemp("study"), *CASES, **TABLES)
    with Analysis(study, most_meshes=2) as analysis:
        _ = analysis.model
        yield analysis


@pytest.fixture(scope="module")
def counted(analysis):
    """Gives a counter of the cases that are screened, and solved and recovered on the own mesh."""
    counts, own = Counter(), analysis.model.mesh.cells.shape
    with pytest.MonkeyPatch.context() as patch:

        def count(holder, method, name, cases):
            original = getattr(holder, method)

            def counting(*arguments):
                counts[name] += cases(*arguments)
                return original(*arguments)

            patch.setattr(holder, method, counting)

        def solved(model, _body, cases, _last):
            return len(cases) * (model.mesh.cells.shape == own)

        def screened(mode, _, taken):
            return len(taken) * (mode.least is None)

        count(one_pass, "solve_cases", "solve_cases", solved)
        count(PlasticCollapse, "iterate", "collapses", screened)
        count(LinearBuckling, "iterate", "bucklings", screened)
        count(StressRecovery, "at_sites", "at_sites", lambda it, _: it.cell_sites.shape == own)
        yield counts


@pytest.fixture(scope="module")
def whole(analysis, counted, tmp_path_factory):
    folder = results_folder(analysis.study, tmp_path_factory.mktemp("whole"))
    counted.clear()
    return run_study(analysis, folder), folder, dict(counted)


def each_done(times):
    return dict.fromkeys(("solve_cases", "collapses", "bucklings", "at_sites"), times)


def reached(judgement):
    return {(mode.mode, mode.duty, mode.place, mode.case): mode.reached for mode in judgement.modes}


def test_a_judged_run_solves_each_case_and_recovers_its_stress_once(whole):
    assert whole[2] == each_done(3)


def test_adding_a_case_judges_that_case_and_gives_the_whole_run_s_verdict(
    analysis, whole, counted, tmp_path
):
    folder = results_folder(analysis.study, tmp_path)
    run_study(analysis, folder, ["dig", "pry"])
    counted.clear()
    added = run_study(analysis, folder, ["back"])
    assert counted == each_done(1)
    assert reached(added.criteria) == pytest.approx(reached(whole[0].criteria))
    assert added.criteria.modes[2].case == "dig to back"  # a range between a kept case and the new

    files = (folder.cache / "readings").glob("buckling-*")
    for file in files:
        file.write_bytes(file.read_bytes()[:-9])
    counted.clear()
    assert reached(run_study(analysis, folder, ["back"]).criteria) == pytest.approx(
        reached(added.criteria)
    )
    assert (counted["bucklings"], counted["collapses"]) == (3, 0)


@pytest.mark.parametrize(
    ("change", "again"),
    [
        ({"cases": [*CASES, edge_load("light", 2)]}, 1),
        ({"cases": list(CASES[1:]), "fatigue.cycle": ["unloaded", "back"]}, 0),
        ({"criteria.abuse": 1.2}, 1),
        ({"bucket.steel": "S235"}, 3),
    ],
)
def test_what_is_kept_serves_only_while_it_is_true(
    analysis, whole, counted, tmp_path, change, again
):
    study = analysis.study.changed(change)
    folder = results_folder(study, shutil.copytree(whole[1].path, tmp_path / "out"))
    counted.clear()
    run_study(analysis.changed(study), folder)
    assert counted["collapses"] == again


def test_no_two_jobs_give_different_figures(analysis, whole, tmp_path):
    run, study = whole[0], analysis.study
    folder = results_folder(study, shutil.copytree(whole[1].path, tmp_path / "out"))
    modes = {(mode.mode, mode.duty): mode for mode in run.criteria.modes}
    assert run.governing_case == "pry"  # so abuse counts in the safety factor

    (swept,) = evaluate_unrefined([study])
    compared = look_at(study, "one", "one.png", folder).figures
    for other in swept, compared:
        assert other.safety_factor == pytest.approx(run.safety_factor)
        assert other.place == run.governing.place
        assert reached(other.criteria) == pytest.approx(reached(run.criteria))
    assert swept.life_hours == pytest.approx(run.criteria.cracks[0].life_hours)

    lives = fatigue_study(analysis, folder)
    assert lives.life_hours == pytest.approx(swept.life_hours)
    least = min(lives.life_hours, lives.root_life_hours)
    assert [least, compared.life_hours] == pytest.approx([modes["fatigue", "normal"].reached] * 2)

    seams = welds_study(analysis, folder).seams
    for duty, key in ("normal", "least_utilisation"), ("abuse", "abuse_utilisation"):
        assert max(getattr(seam, key) for seam in seams) == pytest.approx(
            modes["welds", duty].utilisation
        )

    # `run` stops at a bound that decides, and `collapse` goes on to close it.
    (limits,) = collapse_study(analysis, folder, ["dig"]).cases
    assert limits.safety_factor == pytest.approx(run.cases[0].safety_factor)
    assert modes["collapse", "normal"].reached < 0.98 * limits.lower_bound
    assert (limits.verdict, limits.place) == ("pass", modes["collapse", "normal"].place)
