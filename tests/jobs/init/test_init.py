import errno
import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from running import bucket_fea

from fea.analysis.cases import analyse_loads
from fea.analysis.one_pass import Analysis
from fea.errors import InputError
from fea.jobs.init.design import design
from fea.jobs.init.numbers import read_numbers
from fea.jobs.init.order import complete, oddities
from fea.jobs.init.recipe import draft_study, init_study
from fea.machine.linkage import drive
from fea.study.study import load_study

LBF = 4.448222
SHEET = {"pin_diameter": 45, "pin_centres": 250, "ear_gap": 165, "tip_radius": 790, "width": 450}


def test_the_command_writes_a_study_that_runs_as_it_is(tmp_path):
    flags = "--pin-diameter", "1.25 in", "--tip-radius", "0.5 m", "--ear-gap", 120, "--width", 160
    started = bucket_fea("init", "my bucket", *flags, cwd=tmp_path)
    assert (started.returncode, started.stderr) == (0, "")
    assert "bucket-fea run 'my bucket/study.toml'" in started.stdout

    from fea.jobs.run.recipe import run_study
    from fea.output.store import results_folder

    study = load_study(tmp_path / "my bucket/study.toml", {"mesh": "coarse"})
    assert (study.bucket.pins.diameter, study.bucket.tip_radius) == (31.75, 500)
    assert "Given: pin diameter 31.75 mm, ear gap 120 mm, tip radius 500 mm" in study.notes[0]
    summary = run_study(
        Analysis(study, most_meshes=1), results_folder(study, tmp_path / "out"), ["breakout-corner"]
    ).data()
    modes = {mode["mode"]: mode for mode in summary["criteria"]["modes"]}
    assert summary["verdict"] == "pass" and 1.5 < modes["collapse"]["reached"] < 10


@pytest.mark.parametrize(("kind", "lip"), [("general", "S355"), ("rock", "Hardox 400")])
def test_the_structure_is_of_the_weakest_usual_steel_and_the_top_plate_is_light(
    kind, lip, tmp_path
):
    init_study(tmp_path, operating_mass="21.6 t", kind=kind)
    solid = Analysis(load_study(tmp_path / "study.toml")).solid
    steels = {part.group: part.steel.name for part in solid.parts}
    assert {steels[each] for each in ("ears", "top_plate", "torque_tube", "shell")} == {"S355"}
    assert steels["lip"] == lip
    masses = dict(zip(solid.outline.part_names, solid.part_masses(), strict=True))
    assert masses["top plate"] < 0.18 * solid.outline.mass


def test_a_drawing_leaves_no_dimension_to_give(tmp_path):
    with pytest.raises(InputError, match="--width: the drawing of --step sets it"):
        init_study(tmp_path, step=tmp_path / "bucket.step", width=600)


def test_each_value_of_the_bucket_is_marked_given_or_assumed():
    lines = draft_study(SHEET).texts["bucket.toml"].splitlines()
    values = [line for line in lines if re.match(r"(?!format)\w+ = ", line)]
    given = {line.partition("  #")[0] for line in values if "# assumed" not in line}
    assert given == {
        *("diameter = 45", "centres = 250", "ear_gap = 165", "tip_radius = 790", "width = 450")
    }
    assert sum("# given" in line for line in values) == 5


def test_any_of_the_numbers_may_be_left_out():
    for count in range(1, 6):
        for keys in itertools.combinations(SHEET, count):
            order, _ = design({key: SHEET[key] for key in keys})
            assert all(getattr(order, key) == SHEET[key] for key in keys)
            assert all(0.6 < getattr(order, key) / SHEET[key] < 1.6 for key in SHEET), order
            assert oddities(order) == []


def test_with_no_numbers_it_is_near_a_real_20_tonne_bucket():
    """Caterpillar's 1050 mm heavy-duty bucket for the 320E: 879 kg, 1.00 m³ heaped."""
    draft = draft_study({})
    outline = draft.solid.outline
    assert (draft.tonnes, outline.width) == (20, 1050)
    assert outline.steel.mass * 1e3 == pytest.approx(879, rel=0.15)
    assert outline.capacity.heaped_sae / 1e9 == pytest.approx(1.00, rel=0.15)


def test_a_mini_has_the_breakout_force_of_its_class():
    """Equipment World, "Compact excavators: 2.5 to <3 metric tons": 3600 to almost 5000 lbf."""
    draft = draft_study({"pin_diameter": 35})
    assert 2.5 <= draft.tonnes < 3
    assert 3600 * LBF < draft.rated("breakout", "sae") < 5000 * LBF


@pytest.mark.parametrize(
    "numbers",
    [
        (30, 85, 90, 450, 300),
        (30, 220, 100, 450, 2000),
        (30, 85, 100, 1900, 2000),
        (120, 200, 250, 1900, 300),
        (120, 700, 500, 1400, 2000),
        (15, 40, 40, 250, 120),
        (180, 1000, 1000, 3000, 4000),
    ],
)
def test_the_machine_moves_and_loads_a_bucket_of_any_proportions(numbers):
    draft = draft_study(dict(zip(SHEET, numbers, strict=True)))
    for joint in draft.study.machine.with_bucket(draft.solid.outline).joints:
        assert drive(joint, np.linspace(joint.low, joint.high, 50)).transmission.min() > 0.3
    analyses = {each.case.name: each for each in analyse_loads(draft.study, draft.solid.outline)}
    assert abs(analyses["breakout"].soil) > 0.6 * draft.rated("breakout", "sae")
    assert analyses["carry"].case.warnings == ()


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        ({"pin_centres": 70}, "--pin-centres"),
        ({"width": 175}, "--width"),
        ({"tip_radius": 300, "pin_centres": 400}, "--tip-radius"),
    ],
)
def test_a_refusal_names_the_flag_and_values_that_work(changes, flag, tmp_path):
    with pytest.raises(InputError, match=f"^{flag}: ") as refusal:
        init_study(tmp_path / "new", **SHEET | changes)
    assert list(tmp_path.iterdir()) == []
    fixes = re.findall(r"--([a-z-]+) (\d+) or", str(refusal.value))
    assert len(fixes) >= 2
    for name, value in fixes:
        assert (
            draft_study(SHEET | changes | {name.replace("-", "_"): int(value)}).rated(
                "breakout", "sae"
            )
            > 0
        )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.59", 'Did you mean "0.59 m"'),
        ("24", 'Did you mean "24 in"'),
        ("590 kg", "unit of mass"),
        ("nan", "not a number|finite"),
        ("", "not a number"),
        ("-600 mm", "Give 120 to 4000 mm"),
        ("590 m", "Give 120 to 4000 mm"),
    ],
)
def test_a_suspicious_number_is_questioned(text, words):
    with pytest.raises(InputError, match=f"^--width: .*({words})"):
        read_numbers({"width": text})


def test_numbers_of_different_machines_get_a_warning():
    (warning,) = (each.text for each in oddities(complete(SHEET | {"tip_radius": 1800})))
    assert warning.startswith("--tip-radius is 1800 mm, but about 820 mm is usual")


def test_the_user_s_files_are_never_replaced(tmp_path):
    (tmp_path / "machine.toml").write_text("mine")
    with pytest.raises(InputError, match=r"already has machine\.toml"):
        init_study(tmp_path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("machine.toml", "mine")
    ]


def test_a_full_disk_leaves_no_half_study(tmp_path, monkeypatch):
    real_open = Path.open

    def open_until_full(path, *arguments, **options):
        if path.name == "machine.toml":
            raise OSError(errno.ENOSPC, "full")
        return real_open(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_until_full)
    with pytest.raises(InputError, match="disk is full"):
        init_study(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_a_folder_that_cannot_name_results_still_gets_a_study(tmp_path):
    init_study(tmp_path / ".hidden", **SHEET)
    assert load_study(tmp_path / ".hidden/study.toml").name == "bucket"
