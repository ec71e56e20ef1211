"""A mix of cycles, the median life, a logged history, and calibration on a crack."""

import numpy as np
import pytest
from excavator import OUTLINE
from logs import as_lines, digging, logged, saved
from reports import Page
from running import ROOT, bucket_fea
from small_study import NO_PLAY, SMALL

import fea
from fea.analysis.cases import load_cases
from fea.analysis.cycle import extra_cases
from fea.analysis.lives import site_lives
from fea.analysis.modes.fatigue import ToeFatigue
from fea.analysis.modes.welds import WeldThroats
from fea.errors import InputError
from fea.jobs.fatigue.calibration import (
    SeenCrack,
    calibration,
    calibration_warnings,
    matching_scale,
    named_stations,
)
from fea.jobs.fatigue.evidence import log_choice, seen_crack
from fea.jobs.fatigue.findings import fatigue_results
from fea.jobs.fatigue.logged import LogChoice, logged_cracking, logged_forces
from fea.joints.joint_file import JointsSpec
from fea.output.store import results_folder, write_result
from fea.report.publish import publish_report
from fea.strength.fatigue import closed_cycles, cycle_damage
from fea.study.study import load_study, study_from_inputs

MIX = [
    {"name": "hard", "share": "10 %", "cycle": ["unloaded", "breakout"]},
    {"share": 0.9, "cycle": ["unloaded", "carry"]},
]


def design(**fatigue):
    study = load_study(ROOT / "cases/design.toml", {"fatigue": {"cycles_per_hour": 100} | fatigue})
    return study_from_inputs(study.inputs())


@pytest.fixture(scope="module")
def two_toes(coarse_model):
    """200 and 100 MPa across one toe of a thin plate, and half of that across a far one."""
    toes = coarse_model.assessor.points.toes
    thin = np.flatnonzero(~toes.on_edge & (toes.thickness < 25))
    stations = thin[toes.position[thin, 0].argsort()[[0, -1]]]
    unit = np.zeros((2, len(coarse_model.crack_sites), 6))
    for station, size in zip(stations, (1, 0.5), strict=True):
        away = toes.away[station]
        unit[0, station] = size * away[[0, 1, 2, 0, 1, 0]] * away[[0, 1, 2, 1, 2, 2]]
    return {"breakout": 200 * unit, "carry": 100 * unit}


def test_a_mix_adds_the_damage_of_its_cycles_by_their_shares(coarse_model, two_toes):
    study = design(mix=MIX, fat_class=100)
    result = fatigue_results(study, site_lives(study, coarse_model, two_toes), [])
    # D = 0.1 / 250 000 + 0.9 / 2 000 000 = 8.5e-7 a pass.
    assert result.life_hours == pytest.approx(1 / 8.5e-5)
    assert [(each.name, each.damage_share) for each in result.mix] == [
        ("hard", pytest.approx(0.4 / 0.85)),
        ("cycle 2", pytest.approx(0.45 / 0.85)),
    ]
    # The tests' mean strengths over their mean less two standard deviations.
    ratios = np.log10([85 / 70, 107 / 78, 98 / 77])
    median = 10 ** (3 * np.sqrt(np.mean(ratios**2)))
    assert result.median_life_hours == pytest.approx(median * result.life_hours, rel=5e-3)


def cracking(analysis):
    fatigue = ToeFatigue(analysis)
    seams = WeldThroats(analysis, (), fatigue)
    analysis.solve(fatigue, seams)
    return fatigue.cracking(seams.readings)


def test_named_duties_rise_in_severity_and_stay_under_stalling_always(
    coarse_model, on_coarse_model
):
    corners = [{"dig": "breakout", "teeth": teeth} for teeth in ("corner", "other corner")]
    studies = [design(duty=name) for name in ("light soil", "general", "rock")]
    lives = [
        cracking(on_coarse_model(study)).toes.hours.min()
        for study in (*studies, design(cycle=["unloaded", *corners]))
    ]
    assert (np.diff(np.log(lives)) < -np.log(1.5)).all()
    # The cube mean of the passes' peaks is 0.60 of stall in a public log: see docs/fatigue.md.
    cubes = [c.share * (c.steps[-1].effort or 1) ** 3 for c in studies[1].fatigue.cycles()]
    assert 0.60 <= np.cbrt(sum(cubes)) < 0.66
    assert any(c.steps[-1].teeth == "centre" for c in studies[1].fatigue.cycles())
    half, *_ = extra_cases(studies[2], coarse_model.solid.outline)
    stall = next(
        c for c in load_cases(studies[2], coarse_model.solid.outline) if c.name == "breakout"
    )
    assert half.free_body[1].force == pytest.approx(
        np.divide(stall.free_body[1].force, 2), rel=0.05, abs=1
    )


@pytest.mark.parametrize(
    ("fatigue", "words"),
    [
        ({}, "cycle: missing"),
        ({"mix": MIX[:1]}, "shares add up to 0.1"),
        ({"duty": "granite"}, "light soil"),
        ({"mix": [MIX[0] | {"share": 10}]}, "share"),
    ],
)
def test_a_bad_duty_is_explained(fatigue, words):
    with pytest.raises(InputError, match=words):
        design(**fatigue)


def test_a_cycle_that_a_duty_replaces_draws_a_warning():
    (notice,) = load_study(ROOT / "cases/design.toml", {"fatigue.duty": "Rock"}).notices
    assert notice.text == "fatigue.cycle has no effect: fatigue.duty replaces it."


def test_a_log_gives_the_lives_of_its_rows_solved_one_by_one(
    coarse_model, on_coarse_model, tmp_path
):
    outline = coarse_model.solid.outline
    poses, forces = (each[..., 3::7] for each in digging(84))
    steps = [
        {"pose": np.degrees(pose).tolist(), "force": f"{abs(force)} N", "teeth": "corner"}
        | {"angle": np.degrees(np.angle(force) + pose.sum()), "payload": False}
        for pose, force in zip(poses.T, forces, strict=True)
    ]
    study = design(cycle=steps, cycles_per_hour=3600 * 5 / 59.9)
    # A log has one arc of contact in the bores, and so has a pin with no play.
    study = study.model_copy(update={"joints": JointsSpec(clearance=NO_PLAY)})
    machine = study.machine.with_bucket(outline)
    # Each step is held for ten rows, so that none is taken for a spike.
    rows = np.tile(np.arange(12).repeat(10), 5)
    rows[25::120] = 5  # but for this one, whose pose leaps and returns
    log = saved(
        tmp_path / "log.csv", as_lines(logged(outline, poses[:, rows], forces[rows], machine))
    )
    found = logged_forces(study, outline, LogChoice((log,), teeth="corner"))
    superposed = logged_cracking(on_coarse_model(study), found, "corner")
    direct = cracking(on_coarse_model(study))

    ratios = superposed.toes.hours / direct.toes.hours
    worst = np.argsort(direct.toes.hours)
    assert ratios[worst[0]] == pytest.approx(1, abs=0.01)
    assert ratios[worst[:1000]] == pytest.approx(1, abs=0.1)
    roots = [[each.root(seam, 3.0).hours for seam in range(8)] for each in (superposed, direct)]
    assert roots[0] == pytest.approx(roots[1], rel=0.05)

    history = direct.toes.counted.history[worst[0]]
    sums = [
        sum(n * cycle_damage(size / direct.toes.strength[worst[0]]) for size, n in closed_cycles(h))
        for h in (history.tolist(), history[[0, 1, 2, 5, *range(2, 12)]].tolist())
    ]
    (faults,) = superposed.figures.left_out
    life = direct.toes.hours.min() * sums[0] / sums[1]
    assert (faults.rows, faults.life_hours) == (5, pytest.approx(life, rel=0.02))
    result = fatigue_results(study, superposed.toes, [], log=superposed.figures)
    with results_folder(study, tmp_path / "out").publish("fatigue") as stage:
        write_result(stage, result)
    page = Page(publish_report(study, results_folder(study, tmp_path / "out")))
    assert "sensor faults 5 " in page.text
    assert "The log as it was understood" in page.text


def test_a_crack_sets_the_scale_by_the_cube_law(coarse_model, two_toes):
    study = design(cycle=["unloaded", "breakout"], fat_class=100)
    old = site_lives(study, coarse_model, two_toes)
    first, second, *_ = named_stations(old)
    median = 2500 * 10 ** (2 * 0.166)  # 250 000 passes on the design curve
    crack = SeenCrack(first.upper(), median / 8)
    station, scale = matching_scale(old, crack)
    assert scale == pytest.approx(2)
    found = calibration(crack, station, scale, 1.0, old, None)
    assert [(toe.name, toe.life_hours) for toe in found.toes[:2]] == [
        (first, pytest.approx(median / 8)),
        (second, pytest.approx(median)),
    ]
    scaled = design(cycle=["unloaded", "breakout"], fat_class=100, load_scale=found.load_scale)
    assert site_lives(scaled, coarse_model, two_toes).median_hours(station) == pytest.approx(
        crack.hours
    )

    point = "; ".join(f"{v:.0f}" for v in coarse_model.assessor.points.toes.position[station])
    assert matching_scale(old, SeenCrack(point, median)) == (station, pytest.approx(1))
    elsewhere = SeenCrack(second, 8 * median)
    found = calibration(elsewhere, *matching_scale(old, elsewhere), 1.0, old, None)
    (doubt,) = calibration_warnings(found)
    assert "other toes would have cracked long before" in doubt.text
    for place, words in ("ear", "fits .* places"), ("boom", "no weld toe"), ("9000;0;0", "nearest"):
        with pytest.raises(InputError, match=f"^--cracked: .*{words}"):
            matching_scale(old, SeenCrack(place, 100))


def test_a_changed_design_is_judged_under_the_calibrated_duty(tmp_path):
    study, options = SMALL / "study.toml", {"out": tmp_path, "settings": {"mesh": 50}}
    place = fea.fatigue(study, **options)["place"]
    change = {"fatigue.load_scale": 0.5}
    found = fea.fatigue(study, cracked=place, after="1,000 h", change=change, **options)
    found = found["calibration"]
    assert found["toes"][0] == {"name": place, "life_hours": pytest.approx(1000)}
    assert found["changed_place_hours"] == pytest.approx(8000)
    assert "the first crack is expected after 8,000 h" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: seen_crack("ear", None, None), "needs the hours"),
        (lambda: seen_crack(None, None, {"mesh": 50}), "--change: it needs --cracked"),
        (lambda: seen_crack("ear", "1.800 h", None), "ambiguous"),
        (lambda: seen_crack("ear", "-5", None), "above zero"),
        (lambda: log_choice(None, None, "corner"), "--teeth: it needs --log"),
        (lambda: log_choice("log.csv", None, "some"), "--teeth: must be"),
    ],
)
def test_a_flag_that_cannot_be_used_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_every_file_after_the_flag_is_of_the_log(tmp_path):
    first = saved(tmp_path / "a.csv", as_lines(logged(OUTLINE, *digging(40))))
    fatigue = "fatigue", SMALL / "study.toml", "--out", tmp_path / "out"
    assert "b.csv" in bucket_fea(*fatigue, "--log", first, tmp_path / "b.csv").stderr
    assert "put --log before the files" in bucket_fea(*fatigue, first).stderr
