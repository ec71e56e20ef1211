"""Against strips in bending, whose limit is known: t = √(factor × load / yield)."""

import math

import pytest
from cheap_designs import STRIPS, design_study, standing_in, strips

from fea.errors import UntrustworthyResult
from fea.jobs.wear.recipe import wear_study
from fea.jobs.wear.search import Bracket, confirmed, least_share, side_by_side
from fea.output.store import results_folder

STOUT = {"bucket.lip.thickness": 60, "bucket.shell.worn_to": 12}


def worn_strips(studies):
    return strips(
        [study.model_copy(update={"bucket": study.bucket.as_worn()}) for study in studies]
    )


def searched(search, usage):
    return side_by_side({0: search}, lambda asked: {k: usage(at) for k, at in asked.items()})[0]


def limits(tmp_path, settings):
    study = design_study(settings)
    return wear_study(study, results_folder(study, tmp_path), standing_in(worn_strips))


def test_each_plate_is_replaced_just_above_its_limit(tmp_path):
    rates = {"wear": {"hours_worked": 4000, "per_1000_hours": {"lip": 2, "bolt_on_edge": 1}}}
    result = limits(tmp_path, STOUT | rates)
    plates = {plate.part: plate for plate in result.plates}
    for name in "shell", "side_plates", "lip":
        exact = math.sqrt(1.5 * STRIPS[name][1] / 490)
        assert exact <= plates[name].replace_at_mm < 1.09 * exact
        assert name in plates[name].limit and plates[name].together_mm >= exact
    assert (plates["wear_straps"].replace_at_mm, plates["wear_straps"].hours_left) == (3, None)
    assert "wears through" in plates["wear_straps"].limit
    assert plates["shell"].hours_left == pytest.approx(
        (12 - plates["shell"].replace_at_mm) * 4000 / 2
    )
    assert plates["lip"].hours_left == pytest.approx((60 - plates["lip"].replace_at_mm) * 500)
    assert "wear.per_1000_hours.bolt_on_edge has no effect" in " ".join(result.warnings)


def test_a_bucket_that_fails_as_it_is_has_nothing_to_lose(tmp_path):
    result = limits(tmp_path, STOUT | {"bucket.shell.worn_to": 6})
    assert (result.verdict, result.designs) == ("fail", 1)
    assert all(plate.replace_at_mm == plate.now_mm for plate in result.plates)


@pytest.mark.parametrize("limit", [0.27, 0.5, 0.93])
def test_the_search_brackets_a_limit_that_another_place_hides_at_first(limit):
    least, failing = searched(least_share(0.95, 0.25), lambda at: max(0.95, (limit / at) ** 2))
    assert failing < limit <= least < 1.06 * limit


@pytest.mark.parametrize("limit", [0.4, 0.51, 0.7, 0.99])
def test_a_limit_that_the_coarse_mesh_flattered_is_raised_until_it_passes(limit):
    least, _ = searched(confirmed(Bracket(0.5, 0.48)), lambda at: limit / at)
    assert limit <= least <= max(0.5, 1.12 * limit)


def test_the_search_steps_back_from_a_plate_too_thin_to_mesh(tmp_path):
    def fragile(studies):
        for study in studies:
            worn = study.bucket.as_worn()
            if worn.wear_straps.thickness < 6 or worn.lip.thickness < 16:
                raise UntrustworthyResult("gmsh failed: a sliver.")
            yield from worn_strips([study])

    study = design_study(STOUT)
    result = wear_study(study, results_folder(study, tmp_path), standing_in(fragile))
    plates = {plate.part: plate for plate in result.plates}
    assert 6 <= plates["wear_straps"].replace_at_mm < 6.6
    assert "cannot be solved" in plates["wear_straps"].limit
    exact = math.sqrt(1.5 * STRIPS["lip"][1] / 490)
    assert exact <= plates["lip"].replace_at_mm < 1.09 * exact


def test_a_cutter_wears_on_past_the_thickness_of_the_plate_behind_it(tmp_path):
    plates = limits(tmp_path, STOUT | {"bucket.side_plates.thickness": 30}).plates
    cutters = next(plate for plate in plates if plate.part == "side_cutters")
    exact = math.sqrt(1.5 * STRIPS["side_cutters"][1] / 490)
    assert exact <= cutters.replace_at_mm < 1.09 * exact < cutters.now_mm
