"""Evaluate many designs: each at most once, like ones together, and each result kept at once."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fea.bucket.cad.cad_file import CadBucket, read_step
from fea.errors import InputError, UntrustworthyResult
from fea.files import WriteError, write_json
from fea.materials.steels import find_steel
from fea.output.cells import design_life
from fea.output.store import ResultFolder
from fea.parallel.outcome import Evaluation, Failed, Outcome, Solved, needed
from fea.parallel.tasks import Parcel
from fea.parallel.workers import Workers
from fea.progress import Countdown
from fea.study.study import Study
from fea.versions import fingerprint, software_fingerprint

_MOST_IN_A_TASK = 32  # a worker reports only at the end of its task
_PHRASES = ".phrases"
_NO_LOADS = ("bucket", "fatigue", "joints", "criteria", "welds", "required_safety_factor")
_NO_BEARING: Mapping[str, object] = {
    "name": "design",
    "notes": (),
    **dict.fromkeys(("sizing", "wear", "report")),
}


class Designs:
    """Evaluates the designs of one job, and tells how each came out and the time left."""

    def __init__(
        self, folder: ResultFolder, workers: Workers | None, like: Sequence[Study], count: int
    ) -> None:
        """Expect about `count` designs `like` these."""
        self._folder, self._workers, self._like = folder, workers or Workers(), like
        self._count, self._clock, self._done = count, Countdown(count), 0
        self.reused = 0  # results that an earlier job left

    def solved(self, label: str, study: Study, how: Evaluation) -> Solved:
        """Return the outcome of a design that the job cannot do without."""
        return needed(self.outcomes([(label, study)], how)[0], label)

    def outcomes(self, labelled: Sequence[tuple[str, Study]], how: Evaluation) -> list[Outcome]:
        """Return the outcome of each design. Failures are not kept."""

        def done(index: int, outcome: Outcome) -> None:
            self._done += 1
            count = f"{self._done} of {max(self._count, self._done)}, {labelled[index][0]}"
            self._folder.progress(
                f"{count}: {_words(outcome)}{self._clock.after(self._done, self.reused)}"
            )

        studies, how = [study for _, study in labelled], self._workers.stand_in or how
        inputs = [study.model_copy(update=_NO_BEARING).inputs() for study in studies]
        keys = (fingerprint([each, how.__name__, software_fingerprint()]) for each in inputs)
        files = [self._folder.cache / f"design-{key}.json" for key in keys]
        alike: dict[Path, list[int]] = {}
        for index, file in enumerate(files):
            alike.setdefault(file, []).append(index)
        found: dict[Path, Outcome] = {file: kept for file in alike if (kept := _read(file))}
        self.reused += sum(len(alike[file]) for file in found)
        for file, outcome in found.items():
            for index in alike[file]:
                done(index, outcome)

        groups: dict[str, list[int]] = {}
        waiting = [indices[0] for file, indices in alike.items() if file not in found]
        for index in sorted(waiting, key=lambda index: _loads_key(inputs[index])):
            groups.setdefault(_stiffness_key(studies[index]), []).append(index)
        drawing = cache(read_step)

        def parcel(index: int) -> Parcel:
            bucket = studies[index].bucket
            if not isinstance(bucket, CadBucket):
                return Parcel(inputs[index])
            path = Path(bucket.step)
            return Parcel(inputs[index], (path.name, drawing(path, bucket.step_sha256)))

        tasks = [
            {index: parcel(index) for index in group[start : start + _MOST_IN_A_TASK]}
            for group in sorted(groups.values(), key=min)
            for start in range(0, len(group), _MOST_IN_A_TASK)
        ]
        for index, outcome in self._workers.run(partial(_attempt, how), tasks, self._like):
            found[files[index]] = outcome
            if isinstance(outcome, Solved):
                with suppress(WriteError):  # the job will say so when it publishes
                    write_json(files[index].with_suffix(_PHRASES), outcome.phrases())
                    write_json(files[index], outcome.data())
            for same in alike[files[index]]:
                done(same, outcome)
        return [found[file] for file in files]


def _words(outcome: Outcome) -> str:
    if isinstance(outcome, Failed):
        return outcome.error
    life = outcome.criteria and outcome.criteria.life
    lasts = f"{design_life(life.reached)}, " if life else ""
    return f"{outcome.mass_kg:.1f} kg, {lasts}{outcome.standing}"


def _read(file: Path) -> Solved | None:
    try:
        return Solved.from_json(file.read_bytes(), file.with_suffix(_PHRASES).read_bytes())
    except (OSError, ValueError):
        return None


def _stiffness_key(study: Study) -> str:
    """Return a key for sending designs together. The evaluation sees what they can share."""

    def elastic(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {
                name: elastic("steel" if key == "part_steels" else name, inner)
                for name, inner in value.items()
                if name != "steels"
            }
        if key != "steel":
            return value
        steel = find_steel(value, study.bucket.steels)
        return steel.youngs_modulus, steel.poissons_ratio, steel.density

    return fingerprint([elastic("bucket", study.inputs()["bucket"]), study.mesh])


def _loads_key(inputs: Mapping[str, object]) -> str:
    return fingerprint({key: value for key, value in inputs.items() if key not in _NO_LOADS})


def _attempt(evaluation: Evaluation, parcels: Sequence[Parcel]) -> Iterator[Outcome]:
    """Yield the outcomes, on a worker. After a failure, start afresh with the next design."""
    with TemporaryDirectory() as scratch:
        studies = [parcel.study(Path(scratch)) for parcel in parcels]
        while studies:
            try:
                for outcome in evaluation(tuple(studies)):
                    del studies[0]
                    yield outcome
            except Exception as error:
                del studies[:1]
                yield Failed(error=_explained(error).replace(f"{scratch}{os.sep}", ""))


def _explained(error: Exception) -> str:
    if isinstance(error, InputError | UntrustworthyResult):
        return str(error).removeprefix(f"{_NO_BEARING['name']}: ")
    if isinstance(error, MemoryError):
        return "out of memory. Use a coarser mesh, or fewer workers."
    return f"unexpected {type(error).__name__}: {error}"
