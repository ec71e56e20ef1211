"""Superposition against direct solves, and the search against a general optimiser."""

import csv
import tomllib
import tracemalloc
from dataclasses import replace

import meshio
import numpy as np
import pytest
from running import ROOT, bucket_fea, in_process
from scipy.optimize import differential_evolution
from small_study import NO_PLAY, SMALL
from typer.testing import CliRunner

from fea.analysis.cases import load_cases
from fea.analysis.solving import solve_cases
from fea.analysis.unit_loads import superposable
from fea.cli.app import app
from fea.errors import InputError, UntrustworthyResult
from fea.jobs.envelope.findings import case_entry
from fea.jobs.envelope.recipe import confirmed, workspace_of
from fea.jobs.envelope.sampling import spread_states
from fea.jobs.envelope.search import WorstSoFar, search
from fea.jobs.envelope.unit_loads import solve_unit_loads
from fea.loads.case_file import MachineCase
from fea.study.study import load_study


@pytest.fixture(scope="module")
def study():
    return load_study(ROOT / "cases/design.toml", {"impact_factor": 1.3})


@pytest.fixture(scope="module")
def loads(study, coarse_model, coarse_body):
    space = workspace_of(study, coarse_model.solid.outline)
    return solve_unit_loads(coarse_model, coarse_body, space, study)


@pytest.fixture(scope="module")
def envelope(loads, coarse_model):
    return search(loads, coarse_model.assessor.places, 300)


def assessed(study, specs, model, body):
    cases = load_cases(study.model_copy(update={"cases": specs}), model.solid.outline)
    cases = [replace(case, play=superposable(study, model.solid.outline)) for case in cases]
    return [s.stress.design for s in solve_cases(model, body, cases)]


def test_superposed_stress_is_the_solved_one_at_every_point(
    study, loads, coarse_model, coarse_body
):
    (states,) = spread_states(loads.space, 40)
    states = states[[np.flatnonzero(states["tooth"] == tooth)[-1] for tooth in range(5)]]
    specs = [MachineCase(**tomllib.loads(case_entry(loads.space, s))["cases"][0]) for s in states]
    for k, direct in enumerate(assessed(study, specs, coarse_model, coarse_body)):
        record = WorstSoFar(loads)
        record.add(states[k : k + 1])
        stress = record.usage * coarse_model.assessor.points.yield_strength
        assert abs(stress - direct).max() < 0.01 * direct.max()
        assert stress.max() == pytest.approx(direct.max(), rel=1e-3)


def test_a_few_states_and_refinement_are_not_beaten_by_a_global_optimiser(
    loads, envelope, coarse_model
):
    space, ranked = loads.space, coarse_model.assessor.places.distinct(envelope.usage)
    first = next(ranked)
    ear = next(point for point in ranked if "ear" in coarse_model.assessor.places.name(point))
    for point in first, ear:
        record = WorstSoFar(loads, np.array([point]))

        def relief(trials, record=record):
            poses, direction, teeth = trials[:3].T, trials[3, :, None], trials[4].astype(int)
            senses = np.where(trials[5] > 0, 1, -1)
            return -record.add(space.states(poses, direction, teeth, senses).ravel())

        bounds = [*space.ranges.T, (-np.pi, np.pi), (0, 4.99), (-1, 1)]
        options = {"vectorized": True, "updating": "deferred", "polish": False, "seed": 0}
        best = -differential_evolution(relief, bounds, popsize=40, tol=1e-4, **options).fun
        assert envelope.usage[point] > 0.995 * best


def test_no_point_is_worse_off_in_a_design_case(study, envelope, coarse_model, coarse_body):
    digging = [case for case in study.cases if case.dig]
    for direct in assessed(study, digging, coarse_model, coarse_body):
        usage = direct / coarse_model.assessor.points.yield_strength
        assert (usage < envelope.usage + 0.01).all()


def test_a_governing_state_that_a_direct_solve_denies_is_refused(
    study, loads, envelope, on_coarse_model
):
    found = confirmed(on_coarse_model(study), loads.space, envelope).figures
    assert found.safety_factor == pytest.approx(found.direct_safety_factor, rel=1e-3)
    wrong = replace(envelope, usage=1.015 * envelope.usage)
    with pytest.raises(UntrustworthyResult, match="when solved directly"):
        confirmed(on_coarse_model(study), loads.space, wrong)


def test_memory_does_not_grow_with_the_number_of_states(loads):
    def peak(count):
        tracemalloc.start()
        record = WorstSoFar(loads, slice(200))
        for states in spread_states(loads.space, count):
            record.add(states)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(60_000) < 1.05 * peak(6000)


def test_the_command(tmp_path):
    options = SMALL / "study.toml", "--states", 100, "--out", tmp_path, "--max-force", "0.02 MN"
    options += "--set", "machine.swing_torque=10 N m", "--set", "criteria={}"
    options += "--set", "machine.holding_pressure=40 MPa", "--set", "criteria.repeated_yielding=3"
    options += "--set", f"joints.clearance={NO_PLAY}"
    status, result = in_process("envelope", *options, "--check")
    assert (status, result["verdict"], result["poses"]) == (1, "fail", 100)
    # The force on a tooth can be reversed, and the range is then twice the stress.
    reversal = next(m for m in result["criteria"]["modes"] if m["mode"] == "repeated_yielding")
    worst, rated = result["governing"], result["at_rated_force"]
    assert reversal["utilisation"] == pytest.approx(3 / rated["safety_factor"], rel=0.05)
    # What is beyond the rating is abuse.
    for entry in result["judged_states"].values():
        (case,) = tomllib.loads(entry)["cases"]
        assert ("duty" in case) == (float(case["force"][:-2]) > rated["force_N"] + 1)
    assert {mode["duty"] for mode in result["criteria"]["modes"]} == {"normal", "abuse"}
    assert (worst["force_N"], worst["limited_by"]) == (20e3, "stated maximum")
    # The tooth force is nearly all of the load, so the factor goes with its inverse.
    ratio = worst["force_N"] / rated["force_N"]
    assert rated["safety_factor"] / worst["safety_factor"] == pytest.approx(ratio, rel=0.02)
    cells = np.array(result["map"]["safety_factor"], dtype=float)
    assert np.nanmin(cells) == pytest.approx(result["safety_factor"], rel=0.01)

    fields = meshio.read(tmp_path / "envelope.vtu").point_data
    node = fields["safety_factor"].argmin()
    for key in "safety_factor", "force_N":
        assert fields[key][node] == pytest.approx(worst[key], rel=1e-5)
    assert {"design_stress", "boom_deg", "force_angle_deg", "tooth"} < set(fields)
    first = next(csv.DictReader((tmp_path / "envelope.csv").read_text().splitlines()))
    assert first["name"] == worst["name"]
    for picture in "envelope.png", "digging-force.png":
        assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")
    assert "with at most 20 kN" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(
    "option", [("--states", "0"), ("--max-force", "200"), ("--max-force", "0")]
)
def test_bad_options_are_named(option, tmp_path):
    done = bucket_fea("envelope", "cases/design.toml", *option, "--out", tmp_path)
    assert done.returncode == 2
    assert option[0] in done.stderr


@pytest.mark.parametrize(("states", "fix"), [(99, "100 or more"), (10**6 + 1, "1000000 or fewer")])
def test_a_count_of_states_out_of_range_is_refused_before_anything_is_read(states, fix):
    done = CliRunner().invoke(app, ["envelope", "absent.toml", "--states", str(states)])
    assert isinstance(done.exception, InputError) and fix in str(done.exception)
