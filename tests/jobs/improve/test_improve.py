"""The search for cures, on a closed form in which two toes crack in turn."""

import pytest
from cheap_designs import standing_in
from running import ROOT
from small_study import SMALL

from fea.bucket.build import build_solid
from fea.jobs.geometry.step_export import step_bytes
from fea.jobs.improve.cures import cures
from fea.jobs.improve.recipe import improve_study
from fea.jobs.improve.tables import best_changes
from fea.output.store import results_folder
from fea.parallel.outcome import Solved
from fea.strength.modes import Crack, Judgement, Mode
from fea.study.study import load_bucket, load_study

TOES = {("lip", "adapters"): 1000, ("top_plate", "ears"): 1500}


def mode(name, reached, required, **keys):
    usage = required and required / reached
    verdict = required and ("pass" if usage <= 1 else "fail")
    figures = {"reached": reached, "required": required, "utilisation": usage, "verdict": verdict}
    return Mode(mode=name, duty="normal", source="", place=name, case="", **figures | keys)


def two_toes(studies):
    """A life goes with the sixth power of its plate's thickness, and grinding doubles it."""
    given = load_study(ROOT / "cases/design.toml").bucket.plates()
    for study in studies:
        plates, seams = study.bucket.plates(), study.welds.seams if study.welds else ()
        ground = {seam.parts for seam in seams if seam.treatment == "burr grinding"}
        lives = {
            pair: hours
            * (plates[pair[0]].thickness / given[pair[0]].thickness) ** 6
            * (1 + (pair in ground))
            for pair, hours in TOES.items()
        }
        place = {"kind": "weld toe", "part": "", "position_mm": (0, 0, 0)}
        cracks = [
            Crack(name=pair[1], life_hours=lives[pair], groups=pair, **place)
            for pair in sorted(lives, key=lives.get)
        ]
        life = mode(
            "fatigue", cracks[0].life_hours, study.required_life_hours, groups=cracks[0].groups
        )
        judged = Judgement(
            verdict=life.verdict or "pass",
            utilisation=max(life.utilisation or 0, 0.5),
            modes=(mode("pins", 2, 1), life),
            case_utilisation={},
            part_utilisation={},
            unstated_welds=0,
            cracks=cracks,
        )
        mass = sum(plate.thickness for plate in plates.values())
        figures = {"safety_factor": 1, "design_stress_MPa": 1, "governing_case": "", "place": ""}
        yield Solved(
            mass_kg=mass,
            life_hours=life.reached,
            elements=0,
            parts={},
            criteria=judged,
            warnings=(),
            **figures,
        )


def improved(folder, settings=None):
    study = load_study(ROOT / "cases/design.toml", settings)
    return study, improve_study(study, results_folder(study, folder), standing_in(two_toes))


def test_the_best_repair_follows_the_crack_from_toe_to_toe(tmp_path):
    study, result = improved(tmp_path)
    assert sum(change.cures == 1 for change in result.changes) == 8
    lives = [change.life_hours for change in result.changes if change.kind == "new bucket"]
    assert lives == sorted(lives, reverse=True) and lives[0] > 2000
    repair = next(change for change in result.changes if change.kind == "repair")
    assert (repair.life_hours, repair.mass_kg) == (2000, result.given.mass_kg)
    assert repair.title.count("burr grinding") == 2
    assert "life 1,000 to 2,000 h" in best_changes(result)
    for best in repair, result.changes[0]:
        written = load_study(tmp_path / best.study_file)
        for same in written, study.changed(best.data()["set"]):
            assert next(two_toes([same])).life_hours == pytest.approx(best.life_hours)


def test_with_a_required_life_the_lightest_that_reaches_it_comes_first(tmp_path):
    _, result = improved(tmp_path, {"fatigue.required_life_hours": 1400})
    passing = [change for change in result.changes if change.verdict == "pass"]
    assert result.given.verdict == "fail" and len(passing) > 1
    assert result.changes[0].title == "burr grinding at adapters to lip"


def test_steel_that_gains_no_more_than_mesh_noise_is_left_off(tmp_path):
    def levelling_off(studies):
        for each in two_toes(studies):
            pins, life = each.criteria.modes
            hours = min(life.reached, 1400) + each.mass_kg / 10
            modes = pins, life.model_copy(update={"reached": hours})
            yield each.model_copy(
                update={"criteria": each.criteria.model_copy(update={"modes": modes})}
            )

    study = load_study(ROOT / "cases/design.toml")
    result = improve_study(study, results_folder(study, tmp_path), standing_in(levelling_off))
    chosen, *others = (each for each in result.changes if each.kind == "new bucket")
    assert chosen.study_file and chosen.life_hours > 1400
    assert any(each.life_hours > chosen.life_hours for each in others)
    assert all(each.mass_kg >= chosen.mass_kg for each in others if each.life_hours > 1400)


def test_a_drawing_is_offered_no_new_shape_and_steels_by_its_own_names(tmp_path):
    solid = build_solid(load_bucket(SMALL / "bucket.toml"), whole=True)
    (tmp_path / "drawn.step").write_bytes(step_bytes(solid, separate=True))
    drawn = {"bucket": {"step": str(tmp_path / "drawn.step"), "steel": "S355"}}
    study = load_study(ROOT / "cases/design.toml", drawn)
    torn = mode("welds", 1, 1.5, groups=("top plate", "bosses"), throat_mm=5, position_mm=(0, 0, 0))
    settings = {key: value for cure in cures(study, torn) for key, value in cure.settings.items()}
    steels = {key for key in settings if key.startswith("bucket.part_steels.")}
    assert settings.keys() - steels == {"welds.seams", "bucket.filler_strength"}
    parts = build_solid(study.changed(settings).bucket).parts
    stronger = {part.name for part in parts if part.steel.name == "S460N"}
    assert stronger > {"top plate", "left A3 boss"} and "lip" not in stronger
