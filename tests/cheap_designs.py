"""A closed-form stand-in for the solver, so that sweeps and searches can be tested in bulk.

Each part is a strip in bending, with a stress of LOAD / t². Workers import this module by name.
"""

import os
import signal
from pathlib import Path

from running import ROOT

from fea.errors import UntrustworthyResult
from fea.materials.steels import find_steel
from fea.parallel.outcome import Solved
from fea.parallel.workers import Workers
from fea.study.study import load_study

# kg per mm of thickness, and N.
STRIPS = {
    "shell": (5.0, 20e3),
    "side_plates": (9.6, 40e3),
    "side_cutters": (1.5, 150e3),
    "lip": (0.9, 750e3),
    "top_plate": (3.4, 100e3),
    "torque_tube": (2.6, 25e3),
    "ears": (1.4, 380e3),
    "bosses": (0.4, 100e3),
    "adapters": (1.2, 100e3),
    "teeth": (0.2, 100e3),
    "wear_straps": (1.5, 1e3),
}
UNMESHABLE, FATAL = 611, 613  # widths


def design_study(settings=None):
    return load_study(ROOT / "cases/design.toml", {"criteria": False, **(settings or {})})


def standing_in(evaluation, workers=None):
    """Workers that use this evaluation in place of the solver."""
    workers = workers or Workers()
    workers.stand_in = evaluation
    return workers


def drawn_bucket(folder):
    """Settings for a bucket from a STEP file, which holds no shapes and is good only to be sent."""
    (folder / "drawn.step").write_text("ISO-10303-21;")
    return {"bucket": {"step": str(folder / "drawn.step"), "steel": "S355"}}


def drawing_seen(studies):
    for study in studies:
        path = Path(study.bucket.step)
        yield next(strips([design_study()])).model_copy(
            update={"place": str(path), "governing_case": path.read_text()}
        )


def strip(bucket, name, scale=1.0):
    plate, (mass, load) = bucket.plates()[name], STRIPS[name]
    stress = scale * load / plate.thickness**2
    strength = find_steel(plate.steel or bucket.steel, bucket.steels).yield_strength(
        plate.thickness
    )
    return {
        "mass_kg": mass * plate.thickness * bucket.width / 590,
        "safety_factor": strength / stress,
        "design_stress_MPa": stress,
        "governing_case": "breakout",
        "place": name,
        "welded_to": name,
    }


def strips(studies, on_finer_meshes=1.0):
    for study in studies:
        if study.bucket.width == UNMESHABLE:
            raise UntrustworthyResult("gmsh failed: a sliver.")
        scale = study.impact_factor * (1 if study.mesh == "coarse" else on_finer_meshes)
        parts = {name: strip(study.bucket, name, scale) for name in study.bucket.plates()}
        worst = min(parts.values(), key=lambda part: part["safety_factor"])
        yield Solved.model_validate(
            worst
            | {
                "mass_kg": sum(part["mass_kg"] for part in parts.values()),
                "life_hours": 1e10 / worst["design_stress_MPa"] ** 3,
                "elements": os.getpid(),  # so that a test can tell who did the work
                "parts": parts,
                "warnings": [],
            }
        )


def deadly_strips(studies):
    """Kills the worker given the fatal width: always, or until the file KILL_ONCE exists."""
    for study in studies:
        if study.bucket.width == FATAL:
            once = Path(os.environ.get("KILL_ONCE", ""))
            if not once.is_file():
                if once.name:
                    once.touch()
                os.kill(os.getpid(), signal.SIGKILL)
        yield from strips([study])


class Counting:
    __name__ = "strips"  # whose kept designs it may use

    def __init__(self, evaluation=strips):
        self.evaluation, self.batches = evaluation, []

    def __call__(self, studies):
        self.batches.append(studies)
        return self.evaluation(studies)

    @property
    def studies(self):
        return [study for batch in self.batches for study in batch]
