import csv
import json
import math
from functools import wraps

import pytest
from cheap_designs import UNMESHABLE, Counting, design_study, standing_in, strips
from running import ROOT, bucket_fea

from fea.errors import InputError, UntrustworthyResult
from fea.jobs.sweep.recipe import sweep_study
from fea.jobs.sweep.variations import parse_variations, variants
from fea.output.store import results_folder
from fea.parallel import designs, workers
from fea.report.publish import publish_report

YIELD = "bucket.steels.S460N typical.yield_strength"


def sweep(out, vary, evaluation=strips, settings=None):
    study = design_study(settings)
    return sweep_study(study, results_folder(study, out), vary, standing_in(evaluation)).data()


def column(result, key):
    return [design[key] for design in result["designs"]]


@pytest.mark.parametrize(
    ("listed", "values"),
    [
        ("40, 45.5,0.05 m", [40, 45.5, "0.05 m"]),
        ("hard clay,dry sand", ["hard clay", "dry sand"]),
        ("[20,-75,-45],[20,-105,30]", [[20, -75, -45], [20, -105, 30]]),
        ('"a,b",c', ["a,b", "c"]),
        ('1.5",2"', ['1.5"', '2"']),
    ],
)
def test_values_are_split_at_commas_outside_brackets_and_quotes(listed, values):
    assert parse_variations([f"key={listed}"]) == {"key": values}


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["bucket.width"], "write KEY=A,B,C"),
        (["bucket.width=600,,900"], "write KEY=A,B,C"),
        (["bucket.width=600", "bucket.width=900"], "varied twice"),
        ([], "nothing is varied"),
        (["bucket.widht=600,900"], 'Did you mean "width"'),
        (["bucket.width=600,900", "cases.crwod.impact_factor=1,2"], 'Did you mean "crowd"'),
        (["bucket.steels.S460 typical.yield_strength=355,460"], 'Did you mean "S460N typical"'),
        ([f"{key}={','.join('1' * 11)}" for key in "abc"], "1,331 designs"),
    ],
)
def test_a_slip_is_refused_before_any_work(tmp_path, texts, message):
    counting = Counting()
    with pytest.raises(InputError, match=message):
        sweep(tmp_path, parse_variations(texts), counting)
    assert counting.batches == []


def test_a_file_is_varied_from_the_study_s_folder_and_keeps_the_settings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = design_study({"bucket.width": 700, "impact_factor": 2})
    (variant,) = variants(study, {"bucket": ["../geometry/reference.toml"], "impact_factor": [3]})
    assert (variant.study.bucket.width, variant.study.impact_factor) == (700, 3)


def test_the_grid_is_tabulated_and_plotted(tmp_path):
    vary = {"bucket.lip.thickness": [40, 50], "required_safety_factor": [1, 1.5, 2]}
    counting = Counting()
    result = sweep(tmp_path, vary, counting)
    # 490 MPa over 750 kN / t², while the ears stay at 490 / 237.5.
    assert column(result, "safety_factor") == pytest.approx([1.04533] * 3 + [1.63333] * 3, 1e-5)
    assert column(result, "verdict") == ["pass", "fail", "fail", "pass", "pass", "fail"]
    assert result["lightest_passing"] == {"bucket.lip.thickness": 40, "required_safety_factor": 1}
    assert len(counting.studies) == 6  # the factor says which designs need a finer mesh
    assert json.loads((tmp_path / "sweep.json").read_text()) == result
    with (tmp_path / "sweep.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [float(row["life_hours"]) for row in rows] == column(result, "life_hours")
    assert [row["bucket.lip.thickness"] for row in rows] == ["40"] * 3 + ["50"] * 3
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")


def test_a_design_that_cracks_too_soon_does_not_pass(tmp_path):
    # The life is 1e10 / 300³ = 370 h.
    vary = {"fatigue.required_life_hours": [300, 400]}
    result = sweep(tmp_path, vary, settings={"bucket.lip.thickness": 50})
    assert column(result, "verdict") == ["pass", "fail"]


def test_failed_designs_lose_no_other_and_stay_text(tmp_path):
    widths = [600, 200, UNMESHABLE, math.nan, "=<b>$1", 700]
    result = sweep(tmp_path, {"bucket.width": widths})
    assert column(result, "verdict") == ["fail", *["error"] * 4, "fail"]
    assert "too narrow" in result["designs"][1]["error"]
    assert result["designs"][2]["error"] == "gmsh failed: a sliver."
    assert "'=<b>$1" in (tmp_path / "sweep.csv").read_text(encoding="utf-8-sig")
    study = design_study()
    page = publish_report(study, results_folder(study, tmp_path)).read_text(encoding="utf-8")
    assert "No result with bucket.width==&lt;b&gt;$1" in page

    with pytest.raises(UntrustworthyResult, match="no design could be solved"):
        sweep(tmp_path, {"bucket.width": [UNMESHABLE]})
    assert json.loads((tmp_path / "sweep.json").read_text()) == result


def test_a_bug_in_one_design_loses_none_of_its_group(tmp_path):
    def buggy(studies):
        for study in studies:
            yield next(strips([study])).model_copy(
                update={"elements": 1 // int(study.impact_factor - 2)}
            )

    result = sweep(tmp_path, {"impact_factor": [1, 2, 3]}, buggy)
    assert column(result, "verdict") == ["fail", "error", "fail"]
    assert "ZeroDivisionError" in result["designs"][1]["error"]


def test_designs_of_one_stiffness_go_together(tmp_path):
    counting = Counting()
    # The first two have the elastic constants of EN 1993; the third has its own.
    vary = {"bucket.steel": ["S355", "S690QL", "S460N typical"], "impact_factor": [1, 2]}
    sweep(tmp_path, vary, counting)
    assert [len(batch) for batch in counting.batches] == [4, 2]
    loads = [study.impact_factor for study in counting.batches[0]]
    assert loads in ([1, 1, 2, 2], [2, 2, 1, 1])


def test_an_interrupted_sweep_resumes(tmp_path, monkeypatch):
    @wraps(strips)
    def interrupted(studies):
        if studies[0].bucket.width == 800:
            raise KeyboardInterrupt
        return strips(studies)

    vary = {"bucket.width": [600, 700, 800]}
    with pytest.raises(KeyboardInterrupt):
        sweep(tmp_path, vary, interrupted)
    first, _ = sorted(tmp_path.rglob("design-*.json"))
    first.write_text('{"mass_kg": ')  # damaged, so it is worked out again
    result = sweep(tmp_path, vary, counting := Counting())
    assert (result["reused"], len(counting.studies)) == (1, 2)
    assert result["designs"] == sweep(tmp_path, vary)["designs"]

    monkeypatch.setattr(designs, "software_fingerprint", lambda: "a later version")
    assert sweep(tmp_path, vary)["reused"] == 0


def test_a_key_that_changes_nothing_is_pointed_out(tmp_path):
    result = sweep(tmp_path, {"bucket.ears.steel": ["S690QL", "Hardox 400"], YIELD: [400, 500]})
    (warning,) = result["warnings"]
    assert "bucket.ears.steel changes no result" in warning


def test_without_dask_designs_run_in_turn(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "find_spec", lambda name: None)
    said, study = [], design_study()
    with workers.Workers(2, progress=said.append) as pool:
        vary = {"bucket.width": [600, 700]}
        pool.stand_in = counting = Counting()
        sweep_study(study, results_folder(study, tmp_path), vary, pool)
    assert len(counting.studies) == 2
    assert "pip install distributed" in said[0]
    with pytest.raises(InputError, match="needs Dask"):
        workers.Workers(None, "tcp://127.0.0.1:1")


@pytest.mark.parametrize(
    ("cores", "free", "count"), [(2, 64e9, 2), (16, 10e9, 3), (16, 1e9, 1), (1, 64e9, 1)]
)
def test_workers_are_limited_by_cores_and_by_memory(cores, free, count):
    assert workers.affordable(cores, free, needed=1e9) == count


def test_the_command_names_a_mistyped_key(tmp_path):
    study = ROOT / "cases/design.toml"
    done = bucket_fea("sweep", study, "--vary", "bucket.lip.thicknes=40,50", "--out", tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert 'Did you mean "thickness"' in done.stderr
