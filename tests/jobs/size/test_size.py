import itertools
import math
import random
import shutil
from functools import partial

import pytest
from cheap_designs import (
    STRIPS,
    UNMESHABLE,
    Counting,
    design_study,
    drawn_bucket,
    standing_in,
    strips,
)
from running import ROOT

from fea.errors import InputError, UntrustworthyResult
from fea.jobs.size.bucket_toml import bucket_toml
from fea.jobs.size.recipe import CONFIRMATIONS, SEARCHES, size_study
from fea.jobs.size.search import Search
from fea.jobs.size.stock import Stock
from fea.jobs.size.surrogate import Trial
from fea.output.store import results_folder
from fea.report.publish import publish_report
from fea.study.sizing_file import USUAL_STOCK
from fea.study.study import load_bucket

SIZES = (8, 10, 12, 15, 20, 25, 30, 40)


def searched(stock, trial, start, budget=SEARCHES):
    search = Search(stock, lambda designs: [trial(design) for design in designs])
    search.attempt([start])
    search.run(start, budget, 0, 1e-4)
    return search


def welded_strips(seed):
    """Four strips, each relieved by a neighbour, with a yield strength that falls past 16 mm."""
    draw = random.Random(seed)
    areas = [draw.uniform(1, 10) for _ in range(4)]
    needs = [draw.uniform(8, 30) for _ in range(4)]
    own, relief = ([draw.uniform(*span) for _ in range(4)] for span in ((1, 2), (0, 0.5)))
    neighbour = tuple((part + draw.randint(1, 3)) % 4 for part in range(4))

    def trial(design):
        usage = (
            (needs[part] / thickness) ** own[part]
            * (needs[neighbour[part]] / design[neighbour[part]]) ** relief[part]
            * (1 if thickness <= 16 else 355 / 345)
            for part, thickness in enumerate(design)
        )
        masses = tuple(area * thickness for area, thickness in zip(areas, design, strict=True))
        return Trial(design, masses, tuple(usage), neighbour)

    return trial


def test_the_search_against_brute_force():
    stock = Stock(tuple("abcd"), (SIZES,) * 4, lambda d: "a is under b" if d[0] < d[1] else None)
    buildable = [each for each in itertools.product(SIZES, repeat=4) if each[0] >= each[1]]
    over = []
    for seed in range(120):
        trial = welded_strips(seed)
        least = min(each.mass for each in map(trial, buildable) if max(each.usage) <= 1)
        search = searched(stock, trial, (20, 20, 20, 20))
        assert set(search.tried) <= set(buildable)
        assert max(search.best.usage) <= 1
        over.append(search.best.mass / least - 1)
    assert sum(excess < 1e-12 for excess in over) >= 119  # the figures in the docs
    assert max(over) < 0.01


@pytest.mark.parametrize("named", [1, 0], ids=["across the weld", "elsewhere"])
def test_another_part_is_thickened_where_only_that_helps(named):
    def trial(design):
        return Trial(design, design, ((24 / design[1]) ** 2, 0.1), (named, 1))

    search = searched(Stock(("a", "b"), (SIZES,) * 2, lambda _: None), trial, (10, 10))
    assert search.best.design == (8, 25)


def test_the_search_keeps_to_its_budget_and_passes_over_what_cannot_be_solved():
    stock, trial = Stock(tuple("abcd"), (SIZES,) * 4, lambda _: None), welded_strips(0)
    assert len(searched(stock, trial, (40,) * 4, budget=3).tried) == 3
    lightest = searched(stock, trial, (40,) * 4).best
    search = searched(stock, lambda d: None if d == lightest.design else trial(d), (40,) * 4)
    assert lightest.mass < search.best.mass < 1.15 * lightest.mass


def size(out, settings=None, evaluation=strips):
    study = design_study(settings)
    return size_study(study, results_folder(study, out), standing_in(evaluation)).data()


def thicknesses(result):
    return {part["part"]: part["thickness_mm"] for part in result["parts"]}


def closed_form(scale=1.0):
    """The next stock size above t = √(1.5 × load / 490 MPa), and above 0.5 % of the tip radius."""
    needed = {name: math.sqrt(1.5 * scale * load / 490) for name, (_, load) in STRIPS.items()}
    stock = {name: min(s for s in USUAL_STOCK if s >= max(t, 6.6)) for name, t in needed.items()}
    return stock | {"bosses": 70, "adapters": 28, "teeth": 80, "wear_straps": 12}


def test_a_bucket_is_sized_confirmed_and_written(tmp_path):
    result = size(tmp_path, {"bucket.width": 650}, counting := Counting())
    assert (result["verdict"], thicknesses(result)) == ("pass", closed_form())
    limits = {part["part"]: part["limit"] for part in result["parts"]}
    assert (limits["lip"], limits["shell"]) == (
        "45 mm should fail, by the designs tried",
        "at its minimum",
    )

    written = load_bucket(tmp_path / result["bucket_file"])
    assert written.width == 650
    assert [s.bucket for s in counting.studies if s.mesh == "default"] == [written]
    text = (tmp_path / result["bucket_file"]).read_text()
    assert "tip_radius = 1315.5  # published" in text
    assert '[lip]\nthickness = "50 mm"  # was 40\n' in text

    study = design_study({"bucket.width": 650})
    page = publish_report(study, results_folder(study, tmp_path)).read_text(encoding="utf-8")
    assert "local search" in page
    assert size(tmp_path, {"bucket.width": 650}, again := Counting()) == result
    assert again.batches == []


@pytest.mark.parametrize("scale", [1.12, 0.85], ids=["higher", "lower"])
def test_the_study_s_mesh_has_the_last_word(tmp_path, scale):
    counting = Counting(partial(strips, on_finer_meshes=scale))
    result = size(tmp_path, None, counting)
    assert result["safety_factor"] >= 1.5
    assert thicknesses(result) == closed_form(scale) != closed_form()
    assert len(counting.studies) <= SEARCHES + CONFIRMATIONS
    limits = {part["part"]: part["limit"] for part in result["parts"]}
    if scale < 1:
        assert limits["ears"] == "30 mm should fail, by the designs tried"


def test_stock_minimum_and_hold_are_kept(tmp_path):
    sizing = {
        "stock": [10, 16, "1 in", 32, 55],
        "hold": ["ears"],
        "minimum": {"shell": 12, "wear_straps": 8},
    }
    found = thicknesses(size(tmp_path, {"sizing": sizing}))
    expected = {"shell": 16, "side_cutters": 25.4, "lip": 55, "ears": 40, "wear_straps": 10}
    assert {name: found[name] for name in expected} == expected


def test_a_part_takes_with_it_one_that_must_be_as_thick(tmp_path):
    found = thicknesses(size(tmp_path, {"sizing.minimum.side_plates": 35}))
    assert (found["side_plates"], found["side_cutters"]) == (35, 35)


@pytest.mark.parametrize(
    ("settings", "thickness", "reason"),
    [
        ({"sizing.hold": ["lip"]}, 40, "it is held"),
        ({"sizing.stock": [10, 15, 25, 45]}, 45, "the stock has nothing thicker"),
        ({"bucket.adapters.length": 70}, 45, "50 mm cannot be built: adapters.length"),
    ],
)
def test_the_part_that_cannot_pass_is_named(tmp_path, settings, thickness, reason):
    result = size(tmp_path, settings)
    assert (result["verdict"], result["failing_parts"]) == ("fail", ["lip"])
    assert result["safety_factor"] == pytest.approx(490 * thickness**2 / 750e3)
    assert f"At {thickness} mm, lip gets to" in result["conclusion"]
    assert reason in result["conclusion"]
    assert result["bucket_file"] is None
    assert not list(tmp_path.glob("*.toml"))


def test_a_sentence_names_a_part_in_words_and_a_key_stays_a_key(tmp_path):
    result = size(tmp_path, {"sizing.hold": ["side_plates"], "bucket.side_plates.thickness": 8})
    assert result["failing_parts"] == ["side_plates"]
    assert "side plates gets to" in result["conclusion"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sizing.hold": ["lips"]}, 'sizing.hold: .* Did you mean "lip"'),
        ({"sizing.minimum.shel": 10}, 'sizing.minimum: .* Did you mean "shell"'),
        ({"sizing.stock": []}, "needs at least 1"),
        ({"sizing.minimum.lip": 200}, "the thickest plate is 150 mm"),
        ({"sizing.hold": ["lip"], "sizing.minimum.lip": 50}, "held at 40 mm"),
        ({"sizing.stock": [10, 12]}, "no thickness allowed for lip can be built"),
    ],
)
def test_bad_sizing_input_is_refused_before_any_work(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        size(tmp_path, settings, counting := Counting())
    assert counting.batches == []


def test_a_bucket_that_cannot_be_solved_gives_no_result(tmp_path):
    with pytest.raises(UntrustworthyResult, match="as given cannot be solved: gmsh failed"):
        size(tmp_path, {"bucket.width": UNMESHABLE})


@pytest.mark.parametrize("place", [".", "superseded", "superseded/2"])
def test_the_study_s_own_bucket_file_is_never_replaced(tmp_path, place):
    (tmp_path / place).mkdir(parents=True, exist_ok=True)
    own = shutil.copy(ROOT / "geometry/reference.toml", tmp_path / place / "sized-bucket.toml")
    with pytest.raises(InputError, match="among results that size moves"):
        size(tmp_path, {"bucket": str(own)})


def test_a_bucket_from_cad_is_refused(tmp_path):
    with pytest.raises(InputError, match="STEP file has no thicknesses"):
        size(tmp_path, drawn_bucket(tmp_path))


def test_a_bucket_with_no_file_of_its_own_is_written_in_full(tmp_path):
    bucket = design_study().bucket
    (tmp_path / "new.toml").write_text(bucket_toml(bucket, None), encoding="utf-8")
    assert load_bucket(tmp_path / "new.toml") == bucket
