"""A verdict passes only by more than its mesh error, and thin plates get the elements they need."""

import math

import numpy as np
import pytest
from small_study import STRONG_PINS, edge_load, small_study
from weldments import welded_boxes

import fea
from fea.analysis.findings import ModeFinding
from fea.analysis.forecast import Forecast
from fea.analysis.judge import judge
from fea.analysis.limit_judge import _contenders, _extrapolated
from fea.analysis.mesh_error import mesh_error
from fea.analysis.modes.buckling import LinearBuckling
from fea.analysis.modes.checks import CaseCheck, Spot
from fea.analysis.one_pass import Analysis
from fea.bucket.mesh.sizing import evened_in_strips
from fea.bucket.mesh.toes import find_toes
from fea.jobs.converge.refinement import solve_level
from fea.jobs.fatigue.recipe import fatigue_study
from fea.jobs.welds.recipe import welds_study
from fea.loads.case import LoadCase
from fea.output.store import results_folder
from fea.strength.modes import Mode
from fea.study.study import load_study

CYCLE = {"cycle": ["unloaded", "dig"], "cycles_per_hour": 100}


def test_an_error_is_the_change_either_way_but_never_under_the_least():
    both_ways = mesh_error("buckling", 1, 2, 3), mesh_error("buckling", 1, 3, 2)
    assert both_ways == pytest.approx((0.5, 0.5))
    assert mesh_error("buckling", 1, 2, 2) == mesh_error("buckling", 1, 2, None) > 0.02
    assert mesh_error("buckling", 2, 2, 2) > 2 * mesh_error("buckling", 1, 2, 2)
    # A thin top plate: two coarse meshes gave lives of 2.9 and 6.0 times the converged one.
    assert mesh_error("fatigue", 1.8, 2.9, 6.0) > 1.9


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    tables = {"criteria": False, "joints": STRONG_PINS, "fatigue": CYCLE, "welds": {"throat": 5}}
    study = small_study(folder, edge_load("dig", 20), **tables)
    with Analysis(study, most_meshes=3, most_bodies=3) as analysis:
        yield analysis, judge(analysis, analysis.cases())


def changed(small, settings):
    return small[0].changed(small[0].study.changed(settings))


def test_a_safety_factor_just_over_the_required_one_is_refined_and_then_undecided(small):
    def ruling(required):
        analysis = changed(small, {"required_safety_factor": required})
        return judge(analysis, analysis.cases())

    first = small[1].judge.first_yield.governing.safety_factor
    for required, verdict in (first / 2, "pass"), (2 * first, "fail"):
        clear = ruling(required)
        assert (clear.verdict, clear.judge.analysis.model.size) == (verdict, 50)
        assert not clear.notices

    finer = ruling(first).judge
    assert finer.analysis.model.size < 40
    close = ruling(0.99 * finer.first_yield.governing.safety_factor)
    assert (close.verdict, [notice.code for notice in close.notices]) == ("fail", ["undecided"])


def test_welds_and_fatigue_have_the_same_guard(small, tmp_path):
    def result(job, settings):
        analysis = changed(small, settings)
        analysis.most_meshes = 2
        return job(analysis, results_folder(analysis.study, tmp_path))

    stout = {"welds.throat": "full"}  # so that every root is within the method's range
    lives = result(fatigue_study, stout)
    life = min(lives.life_hours, lives.root_life_hours)
    near = result(fatigue_study, stout | {"fatigue.required_life_hours": 0.95 * life})
    assert (near.verdict, near.mesh_error) == ("fail", lives.mesh_error)
    assert "undecided" in near.warning_codes

    usage = max(seam.utilisation for seam in result(welds_study, {}).seams)
    near = result(welds_study, {"cases.dig.loads.teeth.fy": f"{20 * 0.98 / usage} kN"})
    assert max(seam.utilisation for seam in near.seams) == pytest.approx(0.98)
    assert near.verdict == "fail" and "undecided" in near.warning_codes


def test_converge_follows_every_mode_that_a_mesh_has_a_part_in(small):
    analysis = changed(small, {"criteria": {}})
    found = solve_level(analysis, 50, analysis.cases()).modes
    modes = ["collapse", "buckling", "repeated_yielding", "welds", "fatigue"]
    assert [each.mode.mode for each in found] == modes


def test_another_force_keeps_the_mesh_and_another_direction_does_not(small):
    own = small[0].plan.key
    assert changed(small, {"cases.dig.loads.teeth.fy": "33 kN"}).plan.key == own
    assert changed(small, {"cases.dig.loads.teeth.fz": "40 kN"}).plan.key != own


THIN = {
    "width": 450,
    "tip_radius": 620,
    "depth": 440,
    "floor_angle": 40,
    "steel": "Hardox 400",
    "pins": {"diameter": 35, "centres": 160, "ear_gap": 130, "angle": 95, "standoff": 45},
    "ears": {"thickness": 18, "radius": 40, "tail": 30, "steel": "S690QL"},
    "bosses": {"thickness": 21, "diameter": 63, "steel": "S460N"},
    "top_plate": {"thickness": 10, "steel": "S690QL"},
    "torque_tube": {"thickness": 2, "length": 350, "height": 70, "steel": "S690QL"},
    "shell": {"thickness": 4},
    "side_plates": {"thickness": 5},
    "side_cutters": {"thickness": 12, "length": 250, "width": 60},
    "lip": {"thickness": 16, "length": 110},
    "adapters": {"thickness": 14, "length": 75},
    "teeth": {"count": 4, "length": 95, "width": 35, "thickness": 35},
}


def test_a_thin_tube_buckles_on_the_coarse_preset_as_on_a_fine_mesh(tmp_path):
    """Even elements of 4t, 130,000 of them, give 1.33. The panel in shear gives 0.7 to 1.4."""
    settings = {
        "bucket": THIN,
        "mesh": "coarse",
        "cases": [{"name": "corner", "dig": "breakout", "teeth": "corner"}],
    }
    with Analysis(load_study(fea.init(tmp_path, operating_mass="2.7 t"), settings)) as analysis:
        plain = analysis.ungraded()
        plain.solve(mode := LinearBuckling(plain.model, plain.cases(), 2.5, least=0))
    (check,) = mode.checks()
    assert check.reached == pytest.approx(1.33, rel=0.07) and "torque tube" in check.place.place


@pytest.mark.slow
def test_a_plate_bends_under_a_patch_as_in_plate_theory(tmp_path):
    """However it is held, half the patch adds 3 P (1 + ν) ln 2 / (2π t²) to a Kirchhoff plate."""
    force, thickness, at = 1000, 3, (210, 75, 83)  # the middle of the right side plate
    supports = {"A3": ["x", "y", "z", "rx", "ry"], "A11": ["x"]}

    def stress_under(patch):
        load = {"fz": f"{-force} N", "at": at, "patch": patch}
        case = {"name": "stone", "loads": {"right side plate": load}, "supports": supports}
        settings = {"bucket.side_plates.thickness": thickness, "mesh": "default"}
        with Analysis(small_study(tmp_path, case).changed(settings)) as analysis:
            (solved,) = analysis.solved(analysis.cases())
            under = np.linalg.norm(analysis.model.mesh.points - at, axis=1) < 1.5 * thickness
            return solved.stress.assessment.fields["von_mises"][under].max()

    expected = 3 * force * 1.3 * math.log(2) / (2 * math.pi * thickness**2)
    assert stress_under(20) - stress_under(40) == pytest.approx(expected, rel=0.07)


def test_a_narrow_strip_is_as_hot_as_its_hottest_station_nearby():
    walls = [(x, 0, 4, 10, 200, 30) for x in (40, 70)]
    toes = find_toes(welded_boxes((0, 0, 0, 120, 200, 4), *walls, size=15))
    x, y, _ = toes.position.T
    in_strip = (toes.plate == 0) & (abs(x - 60) < 11)
    indicator = np.full(len(toes), 0.2)
    indicator[np.where(in_strip, abs(y - 100), np.inf).argmin()] = 1
    evened = evened_in_strips(toes, indicator, 50)
    assert set(x[evened == 1].round()) == {50, 70}
    assert (evened[in_strip & (abs(y - 100) < 40)] == 1).all()
    assert (evened[~in_strip | (abs(y - 100) > 55)] == 0.2).all()


@pytest.mark.parametrize(
    ("factors", "refined"),
    [((4, 3, 5), "b"), ((1.7, 1.6, 2.5), "ba"), ((1.7, 1.4, 1.6), "b")],
    ids=["all clear", "two near the limit", "one fails"],
)
def test_every_case_that_a_finer_mesh_could_fail_is_solved_on_it(factors, refined):
    checks = [
        CaseCheck(LoadCase(name, (), ()), factor, 1.5, Spot(""), np.ones(1))
        for name, factor in zip("abc", factors, strict=True)
    ]
    assert [case.name for case in _contenders(ModeFinding(None, checks, 0))] == list(refined)


def test_the_time_left_is_of_all_that_is_expected_at_the_pace_so_far(monkeypatch):
    now, said = [0.0], []
    monkeypatch.setattr("time.perf_counter", lambda: now[0])
    forecast = Forecast(said.append)
    forecast("before")
    forecast.expect(30_000)
    forecast.spend(10_000)
    now[0] = 1500
    forecast("a third is done")
    assert said == ["before", "a third is done; about 50 min left"]


@pytest.mark.parametrize(("likely", "at_most"), [(2.05, False), (3, True)])
def test_a_search_that_stopped_far_short_is_marked(likely, at_most):
    figures = {"utilisation": 0.75, "verdict": "pass", "reached": 2, "required": 1.5}
    mode = Mode(mode="collapse", duty="normal", source="", place="", case="", **figures)
    assert ModeFinding(mode, (), likely).beside((), 1).mode.at_most == at_most


def test_a_limit_that_falls_with_the_element_size_is_extrapolated_to_no_size():
    figures = {"utilisation": 0.5, "verdict": "pass", "reached": 5, "required": 2.5}
    mode = Mode(mode="buckling", duty="normal", source="", place="", case="", **figures)
    coarse, fine = (ModeFinding(mode, (), 3 * math.exp(h**LinearBuckling.order)) for h in (1, 0.5))
    assert _extrapolated(coarse, fine) == pytest.approx(3)
