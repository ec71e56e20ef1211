"""Pick the lightest stock plates that hold: search on the coarse mesh, confirm on the study's."""

from collections.abc import Sequence
from pathlib import Path

from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.errors import InputError, blaming, on_interrupt
from fea.jobs.size.bucket_toml import bucket_toml
from fea.jobs.size.findings import BUCKET_FILE, size_results
from fea.jobs.size.result import SizeResult
from fea.jobs.size.search import Search
from fea.jobs.size.stock import Design, Stock, bucket_stock, changed, sized_parts, with_thicknesses
from fea.jobs.size.surrogate import Trial
from fea.output.manifest import SUPERSEDED
from fea.output.store import ResultFolder, write_result
from fea.parallel.designs import Designs
from fea.parallel.evaluation import evaluate_roughly, evaluate_unrefined, for_searching
from fea.parallel.outcome import RESUME, Evaluation, Outcome, Solved, needed
from fea.parallel.workers import Workers
from fea.study.sizing_file import SizingSpec
from fea.study.study import Study

# Evaluations, the further ones while no design passes, and the least saving worth a round.
SEARCHES, MORE_SEARCHES, _WORTH_SEARCHING = 13, 18, 0.002
CONFIRMATIONS, MORE_CONFIRMATIONS, _WORTH_CONFIRMING = 3, 4, 0.015


class _TrialRunner:
    """Turns thicknesses into trials on one mesh, and remembers what came of each."""

    def __init__(self, study: Study, designs: Designs, how: Evaluation, label: str) -> None:
        self._study, self._designs, self._how, self._label = study, designs, how, label
        self._bucket = _parametric(study)
        self._names = list(sized_parts(self._bucket))
        self.outcomes: dict[Design, Outcome] = {}

    def __call__(self, chosen: Sequence[Design]) -> list[Trial | None]:
        buckets = [with_thicknesses(self._bucket, design) for design in chosen]
        studies = [(self._label, self._study.model_copy(update={"bucket": b})) for b in buckets]
        found = dict(zip(chosen, self._designs.outcomes(studies, self._how), strict=True))
        self.outcomes |= found
        return [self._trial(d, o) if isinstance(o, Solved) else None for d, o in found.items()]

    def _trial(self, design: Design, outcome: Solved) -> Trial:
        parts = [outcome.parts[name] for name in self._names]
        return Trial(
            design,
            tuple(part.mass_kg for part in parts),
            tuple(part.usage(self._study.required_safety_factor) for part in parts),
            tuple(
                self._names.index(part.welded_to) if part.welded_to in self._names else own
                for own, part in enumerate(parts)
            ),
        )

    def first(self, search: Search, design: Design, what: str) -> None:
        search.attempt([design])
        needed(self.outcomes[design], what)


@on_interrupt(RESUME)
def size_study(study: Study, folder: ResultFolder, workers: Workers | None = None) -> SizeResult:
    bucket, source = _parametric(study), _bucket_file(study, folder)
    given = tuple(sized_parts(bucket).values())
    with blaming(f"{study.source}: "):
        stock = bucket_stock(bucket, study.sizing or SizingSpec())
        nearest = _from_stock(stock, given)
    designs = Designs(folder, workers, [study], SEARCHES + CONFIRMATIONS)
    coarse = _TrialRunner(for_searching(study), designs, evaluate_roughly, "on the coarse mesh")
    search = Search(stock, coarse)
    coarse.first(search, given, "the bucket as given")
    search.run(nearest, SEARCHES, MORE_SEARCHES, _WORTH_SEARCHING)
    if not search.ranked:
        coarse.first(search, nearest, "the nearest bucket from stock")

    exact = _TrialRunner(study, designs, evaluate_unrefined, "confirming")
    confirmation, found = Search(stock, exact, search.solved), search.ranked[0].design
    exact.first(confirmation, found, "the bucket that the search found")
    if search.best or confirmation.best:
        confirmation.run(found, CONFIRMATIONS, MORE_CONFIRMATIONS, _WORTH_CONFIRMING)

    chosen, stopped = confirmation.ranked[0], search.cut_short or confirmation.cut_short
    result = size_results(
        study, stock, chosen, coarse.outcomes, exact.outcomes, confirmation.surrogate, stopped
    )
    with folder.publish("size", drop_earlier=True) as stage:
        write_result(stage, result)
        if result.bucket_file:
            text = bucket_toml(with_thicknesses(bucket, chosen.design), source)
            (stage / BUCKET_FILE).write_text(text, encoding="utf-8")
    return result


def _parametric(study: Study) -> ParametricBucket:
    if not isinstance(study.bucket, ParametricBucket):
        raise InputError(
            f"{study.source}: bucket: a bucket from a STEP file has no thicknesses that size could "
            "change. Change them in CAD, or describe the bucket by its dimensions."
        )
    for name, plate in study.bucket.plates().items():
        if plate.worn_to:
            raise InputError(
                f"{study.source}: bucket.{name}.worn_to: size chooses new plates. Remove it."
            )
    return study.bucket


def _bucket_file(study: Study, folder: ResultFolder) -> Path | None:
    file = study.bucket_file
    root = folder.path.resolve()
    if file and (
        file.resolve() == root / BUCKET_FILE or root / SUPERSEDED in file.resolve().parents
    ):
        raise InputError(
            f"{file} is this study's bucket, among results that size moves. Copy it out of the "
            "results folder, or choose another folder with --out."
        )
    return file


def _from_stock(stock: Stock, given: Design) -> Design:
    wanted = {part: stock.at_least(part, own) for part, own in enumerate(given)}
    nearest = stock.moved(given, wanted)
    for part, name in enumerate(stock.names):
        if nearest[part] not in stock.options[part]:
            raise InputError(
                f"sizing: no thickness allowed for {name} can be built. With {wanted[part]:g} mm: "
                f"{stock.obstacle(changed(nearest, part, wanted[part]))}."
            )
    return nearest
