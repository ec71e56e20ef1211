"""From a study's dig cycle to hours."""

import csv
import tomllib

import meshio
import numpy as np
import pytest
from running import ROOT, bucket_fea, in_process
from small_study import edge_load, small_file

from fea.analysis.cycle import cycle_cases, extra_cases
from fea.analysis.lives import site_lives
from fea.analysis.modes.fatigue import ToeFatigue
from fea.analysis.one_pass import Analysis
from fea.errors import InputError
from fea.jobs.fatigue.findings import fatigue_results
from fea.jobs.fatigue.recipe import fatigue_study
from fea.output.cells import hours
from fea.output.store import results_folder
from fea.study.study import load_study, study_from_inputs


def design(*cycle, **keys):
    fatigue = {"cycle": list(cycle), "cycles_per_hour": 100, **keys}
    return load_study(ROOT / "cases/design.toml", {"fatigue": fatigue})


def across_one_toe(model, stress, membrane=0):
    """Toe stresses that are zero but for one across a toe of a thin plate."""
    toes = model.assessor.points.toes
    station = np.flatnonzero(~toes.on_edge & (toes.thickness < 25))[0]
    away, tensors = toes.away[station], np.zeros((len(model.crack_sites), 6))
    tensors[station] = away[[0, 1, 2, 0, 1, 0]] * away[[0, 1, 2, 1, 2, 2]]
    return np.array([stress * tensors, membrane * tensors])


@pytest.mark.parametrize(
    ("membrane", "keys", "counted"),
    [
        (100, {}, 125),
        (40, {}, 110),
        (-40, {}, 110),
        (0, {}, 100),
        (100, {"misalignment": 1.4}, 140),
    ],
)
def test_misalignment_raises_the_membrane_part_of_the_range(coarse_model, membrane, keys, counted):
    tensors = {"breakout": across_one_toe(coarse_model, 100, membrane)}
    hours = site_lives(design("unloaded", "breakout", **keys), coarse_model, tensors).hours.min()
    assert hours == pytest.approx(2e6 * (90 / counted) ** 3 / 100)


def test_hours_of_a_two_level_cycle(coarse_model, on_coarse_model):
    tensors = {"breakout": across_one_toe(coarse_model, 200)}
    tensors["carry"] = across_one_toe(coarse_model, 100)
    study = design("unloaded", "breakout", "unloaded", "carry", fat_class=100)
    # D = 1/250 000 + 1/2 000 000 = 4.5e-6 a pass; 100 passes an hour last 2222 h.
    assert site_lives(study, coarse_model, tensors).hours.min() == pytest.approx(2222.2, rel=1e-4)
    assert (
        ToeFatigue(on_coarse_model(study.model_copy(update={"fatigue": None}))).least_hours is None
    )


@pytest.mark.parametrize(
    ("high", "low", "doubts"),
    # FAT 90 lasts 10⁴ cycles at 90 × 200^(1/3) = 526 MPa. The plates yield at 490 MPa or less.
    [(260, -260, []), (266, -266, ["low-cycle"]), (600, 400, ["exceeds yield"])],
)
def test_ranges_beyond_the_method_are_flagged(coarse_model, on_coarse_model, high, low, doubts):
    study = design("breakout", "carry", required_life_hours=1)
    stresses = {"breakout": high, "carry": low}
    tensors = {name: across_one_toe(coarse_model, each) for name, each in stresses.items()}
    fatigue = ToeFatigue(on_coarse_model(study))
    fatigue.readings = tensors
    result = fatigue_results(study, fatigue.lives, list(fatigue.notices()))
    assert [d for d in ("low-cycle", "exceeds yield") if d in str(result.warnings)] == doubts
    mode, crack = fatigue.judged([])[0], fatigue.toe_cracks(1)[0]
    assert result.life_hours > 50  # far more than the one hour required
    assert result.verdict == mode.verdict == ("fail" if doubts else "pass")
    assert result.within_validity == mode.within_validity == crack.within_validity == (not doubts)


def test_a_pose_in_the_cycle_is_the_case_that_it_spells_out(reference_solid):
    study = design("breakout", {"pose": [20, -75, -45], "dig": "breakout"}, "breakout")
    study = study_from_inputs(study.inputs())
    named, posed = cycle_cases(study, reference_solid.outline)
    assert extra_cases(study, reference_solid.outline) == (posed,)
    assert (posed.name, posed.loads, posed.supports) == (
        "step 2: pose",
        named.loads,
        named.supports,
    )


@pytest.mark.parametrize(
    ("cycle", "message"),
    [
        (["unloaded", "brekout"], 'fatigue.cycle: there is no case "brekout". Did you mean'),
        (["carry", "carry"], "the stress never changes"),
        (["unloaded", {"pose": [120, -75, -45]}], r"fatigue.cycle.2: the boom angle"),
        (["unloaded", {"pose": [20, -75, -45], "dgi": "crowd"}], r"cycle.2.dgi: unknown key"),
    ],
)
def test_a_bad_cycle_is_explained(reference_solid, cycle, message):
    with pytest.raises(InputError, match=message):
        cycle_cases(design(*cycle), reference_solid.outline)


def test_without_a_cycle_the_message_gives_lines_that_work(reference_study, tmp_path):
    study = reference_study.model_copy(update={"fatigue": None})
    with pytest.raises(InputError, match="fatigue: missing") as refusal:
        fatigue_study(Analysis(study), results_folder(study, tmp_path))
    lines = tomllib.loads(str(refusal.value).partition("\n\n")[2])
    assert study_from_inputs(study.inputs() | lines).fatigue.cycle == ("unloaded", "c1-030")


def test_hours_are_rounded_down():
    assert [hours(h) for h in (1999.9, 580, 9.99, 0.0567)] == ["1,900", "580", "9.9", "0.056"]


def test_the_command(tmp_path):
    cycle = {"cycle": ["unloaded", "dig"], "cycles_per_hour": 120}
    call = "fatigue", small_file(tmp_path, edge_load("dig", 20), fatigue=cycle)
    call += "--out", tmp_path, "--check"
    assert "required_life_hours: missing" in bucket_fea(*call).stderr
    status, result = in_process(*call, "--set", "fatigue.required_life_hours=100000")
    assert (status, result["verdict"]) == (1, "fail")
    worst, lives = result["toes"][0], [toe["life_hours"] for toe in result["toes"]]
    assert lives == pytest.approx(sorted(lives), rel=1e-3)
    # Its one large cycle does nearly all the damage.
    cycles = 2e6 * (worst["fatigue_strength_MPa"] / worst["stress_range_MPa"]) ** 3
    assert result["life_hours"] == pytest.approx(cycles / 120, rel=0.01)
    field = meshio.read(tmp_path / "fatigue.vtu").point_data["life_hours"]
    assert np.nanmin(field) == pytest.approx(result["life_hours"], rel=1e-5)
    assert np.isnan(field).any()
    rows = list(csv.DictReader((tmp_path / "fatigue.csv").read_text().splitlines()))
    assert [row["name"] for row in rows] == [toe["name"] for toe in result["toes"]]
    assert "against 100,000 h required" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(
    ("treatment", "stress", "fat_class"),
    [
        ("burr grinding", 100, 112),
        ("peening", 100, 125),
        ("peening", 480, 90),
        ("TIG dressing", 520, 90),
    ],
)
def test_a_treated_toe_gains_within_the_limits(coarse_model, treatment, stress, fat_class):
    study = design("unloaded", "breakout").changed({"welds.treatment": treatment})
    tensors = {"breakout": across_one_toe(coarse_model, stress)}
    hours = site_lives(study, coarse_model, tensors).hours.min()
    assert hours == pytest.approx(2e6 * (fat_class / stress) ** 3 / 100)
