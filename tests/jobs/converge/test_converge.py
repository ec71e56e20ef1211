import csv
import json

import pytest
from running import ROOT, bucket_fea

from fea.errors import UntrustworthyResult
from fea.jobs.converge.refinement import sizes_that_fit
from fea.solver.equations.memory import estimate_bytes

STUDY = ROOT / "cases/hard-clay.toml"


def test_design_stress_settles_while_the_raw_peak_grows(tmp_path):
    arguments = "--case", "c1-254", "--sizes", "44,60,32", "--out", tmp_path, "--json"
    result = json.loads(bucket_fea("converge", STUDY, *arguments).stdout)
    coarse, default, fine = result["levels"]
    assert coarse["elements"] < default["elements"] < fine["elements"]
    assert default["dofs"] > 200_000
    assert default["design_stress_MPa"] == pytest.approx(fine["design_stress_MPa"], rel=0.02)
    assert fine["peak_von_mises_MPa"] > 1.1 * coarse["peak_von_mises_MPa"]
    status = {each["name"]: each["status"] for each in result["quantities"]}
    assert status["raw peak"] == "singular"
    assert status["strain energy"] == status["tip displacement"] == "converged"
    # An adapter's toe beside it has more. The value is from benchmarks/hot_spots.py's fine mesh.
    (cutter,) = (each for each in result["quantities"] if "side cutter to lip" in each["name"])
    assert cutter["values"][1:] == pytest.approx([566] * 2, rel=0.06)
    assert result["stopped_at"] == "last size given"
    with (tmp_path / "converge.csv").open() as file:
        peaks = [
            float(row["value"]) for row in csv.DictReader(file) if row["quantity"] == "raw peak"
        ]
    assert peaks == [level["peak_von_mises_MPa"] for level in result["levels"]]
    assert (tmp_path / "converge.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("memory", [1.2e9, 12e9])
def test_the_planned_levels_are_three_or_more_and_fit(reference_survey, memory):
    sizes = sizes_that_fit(reference_survey, 44, memory)
    assert len(sizes) >= 3
    assert sizes[0] / sizes[1] >= 1.3
    needs = [
        estimate_bytes(reference_survey.expected_elements(size), True, False)
        for size in (sizes[-1], sizes[-1] / 1.4)
    ]
    assert needs[0] <= memory < needs[1]


def test_too_little_memory_for_three_levels_is_said(reference_survey):
    with pytest.raises(UntrustworthyResult, match="three meshes do not fit"):
        sizes_that_fit(reference_survey, 44, 1e8)


def test_two_sizes_are_refused(tmp_path):
    done = bucket_fea("converge", STUDY, "--sizes", "60,40,40", "--out", tmp_path)
    assert done.returncode == 2
    assert "three different sizes" in done.stderr
