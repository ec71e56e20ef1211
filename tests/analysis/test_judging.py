from dataclasses import replace

import pytest
from small_study import STRONG_PINS, edge_load, small_study

from fea.analysis.judge import judge
from fea.analysis.limits import collapses, settled
from fea.analysis.model import Model
from fea.analysis.one_pass import Analysis
from fea.errors import InputError
from fea.jobs.sweep.recipe import sweep_study
from fea.output.mode_tables import what_happens_first
from fea.output.store import results_folder

# On so coarse a mesh the welds' error is wide, and would leave them undecided.
UNFACTORED = {"collapse": 1, "welds": 1}


def screening(analysis):
    return analysis.on(analysis.meshes.for_screening(analysis.ungraded().plan))


@pytest.fixture(scope="module")
def bucket(tmp_path_factory):
    study = small_study(tmp_path_factory.mktemp("small"), edge_load("unit", 1), joints=STRONG_PINS)
    with Analysis(study, most_meshes=1, most_bodies=2) as analysis:
        (graded,) = analysis.solved(analysis.cases())
        plain = screening(analysis)
        (unit,) = plain.solved(analysis.cases())
        (limit,) = collapses(plain.model, plain.body, [unit.solution.nodal_force], settled)
        first_yield = graded.stress.assessment.governing.safety_factor
        yield analysis, unit, first_yield, limit.bounds.estimate


@pytest.fixture
def judged(bucket, tmp_path):
    def judged(*cases, **tables):
        analysis = bucket[0].changed(
            small_study(tmp_path, *cases, **{"joints": STRONG_PINS} | tables)
        )
        # On the meshes of the unit load, so that its figures scale exactly.
        found = judge(analysis.on(bucket[0].plan), analysis.cases()).criteria
        return found, {mode.mode + "*" * (mode.duty == "abuse"): mode for mode in found.modes}

    return judged


def test_local_yield_is_no_failure_until_it_is_reversed(bucket, judged):
    load = 1.25 * bucket[2]
    found, modes = judged(edge_load("down", load), criteria=UNFACTORED)
    assert (found.verdict, what_happens_first(found)) == ("pass", "It does not bend for good.")
    assert modes["repeated_yielding"].utilisation == pytest.approx(0.625, rel=1e-3)
    assert modes["repeated_yielding"].case == "down to no load"

    found, modes = judged(
        edge_load("down", load),
        edge_load("up", -load),
        edge_load("idle", 0),
        criteria=UNFACTORED,
    )
    assert (found.verdict, found.governing.mode) == ("fail", "repeated_yielding")
    assert [usage > 1 for usage in found.case_utilisation.values()] == [True, True, False]
    assert what_happens_first(found).startswith("It yields back and forth at ")


@pytest.mark.parametrize(("share", "verdict"), [(0.75, "pass"), (1.05, "fail")])
def test_a_bound_that_stops_early_decides_as_the_limit_load_does(bucket, judged, share, verdict):
    limit = bucket[3]
    _, modes = judged(
        edge_load("light", 1), edge_load("heavy", share * limit / 2), criteria={"collapse": 2}
    )
    collapse = modes["collapse"]
    assert (collapse.verdict, collapse.case) == (verdict, "heavy")
    assert 0.99 * share <= collapse.utilisation < 1.15 * share
    assert "as stated" in collapse.source and "EN 1993-1-8" in modes["welds"].source


def test_abuse_is_judged_apart(bucket, judged):
    found, modes = judged(edge_load("dig", 5), edge_load("pry", 1.2 * bucket[3], duty="abuse"))
    assert (found.verdict, modes["collapse*"].verdict, modes["collapse*"].required) == (
        "pass",
        "fail",
        1,
    )
    assert "repeated_yielding*" not in modes and "Under abuse it " in what_happens_first(found)
    assert judged(edge_load("pry", 1.2 * bucket[3], duty="abuse"))[0].verdict == "fail"


def test_stated_throats_and_a_required_life_count(judged):
    cycle = {"cycle": ["unloaded", "dig"], "cycles_per_hour": 100}
    found, full = judged(edge_load("dig", 20), fatigue=cycle, welds={"throat": "Full"})
    hours = full["fatigue"].reached
    assert (full["fatigue"].verdict, found.unstated_welds) == (None, 0)
    assert f" h at {full['fatigue'].place}: 98 % of such places" in what_happens_first(found)

    thin = {"throat": "full", "seams": [{"parts": ["ears", "top plate"], "throat": 3}]}
    found, modes = judged(
        edge_load("dig", 20), fatigue=cycle | {"required_life_hours": hours}, welds=thin
    )
    assert (found.verdict, found.governing.mode) == ("fail", "fatigue")
    assert modes["fatigue"].place == f"the root of {modes['fatigue'].root_of}"
    assert "ear" in modes["fatigue"].root_of
    first = found.root_cracks[0]
    assert first.life_hours == modes["fatigue"].reached and "ear to top plate" in first.name
    assert modes["welds"].utilisation > full["welds"].utilisation
    assert "half last" not in what_happens_first(found)
    assert found.part_utilisation["left ear"] > 1 > found.part_utilisation["shell"]


@pytest.mark.parametrize(
    ("seams", "message"),
    [
        ([["left eer", "top plate"]], 'no part "left eer".*left ear'),
        ([["lip", "left ear"]], "share no face"),
        ([["lip", "shell"], ["shell", "lip"]], r"seams\.1: .* from another entry"),
    ],
)
def test_a_throat_for_no_seam_is_refused(judged, seams, message):
    with pytest.raises(InputError, match=message):
        judged(
            edge_load("dig", 1), welds={"seams": [{"parts": each, "throat": 5} for each in seams]}
        )


def test_a_bought_part_does_not_collapse(bucket):
    analysis, (_, unit, _, limit) = screening(bucket[0]), bucket
    parts = tuple(replace(part, judged=part.group == "lip") for part in analysis.solid.parts)
    bought = Model(replace(analysis.solid, parts=parts), analysis.size, analysis.model.meshed)
    (found,) = collapses(
        bought, analysis.body, [unit.solution.nodal_force], lambda b: b.iterations > 20
    )
    assert found.bounds.lower > 1.2 * limit


def test_a_safety_factor_beside_criteria_is_not_dropped_in_silence(tmp_path):
    study = small_study(tmp_path, edge_load("dig", 1), required_safety_factor=2)
    assert [notice.code for notice in study.notices] == ["unused_input"]
    by_yield = study.changed({"criteria": False})
    assert (by_yield.criteria, by_yield.notices) == (None, ())


def test_a_sweep_passes_and_fails_designs_by_their_modes(bucket, tmp_path):
    """Both yield. Reversed, the range is 1.25 times the limit; from no load, half that."""
    load = 1.25 * bucket[2]
    cases, tables = (edge_load("down", load), edge_load("up", 0)), {"criteria": UNFACTORED}
    study = small_study(tmp_path, *cases, joints=STRONG_PINS, **tables)
    vary = {"cases.up.loads.teeth.fy": ["0 kN", f"{-load} kN"]}
    once, reversed_ = sweep_study(study, results_folder(study, tmp_path / "out"), vary).designs
    assert once.safety_factor < 1 and once.verdict == "pass"
    assert (reversed_.verdict, reversed_.mode) == ("fail", "repeated_yielding")
    assert reversed_.utilisation == pytest.approx(1 / reversed_.safety_factor, rel=1e-3)
