"""How a dimension that cannot be built is refused: by its key, with a value that can."""

import math
from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import TypeAlias

from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.bucket.parametric.profile import Profile
from fea.phrases import plain_quantity

# The key at fault and what to do. Later checks may rely on earlier ones having passed.
Faults: TypeAlias = Iterator[tuple[str, str]]

# A step smaller than this is no step to a fabricator, and only a sliver to the mesher.
SMALLEST_STEP = 1.0
LEAST_LEDGE = 2 * SMALLEST_STEP  # of a plate, beside what stands on it
_LARGEST = 10_000


def mm(length: float) -> str:
    return plain_quantity(length, "mm")


def at_least(key: str, value: float, least: float, why: str) -> Faults:
    if value < least - 1e-9:
        yield key, mm(value) + f" {why}. Make it at least " + mm(math.ceil(least))


def at_most(key: str, value: float, most: float, why: str) -> Faults:
    if value > most + 1e-9:
        limit = "at most " + mm(math.floor(most)) if most >= 1 else "smaller, or the bucket larger"
        yield key, mm(value) + f" {why}. Make it " + limit


def searched(
    bucket: ParametricBucket, key: str, step: float, fits: Callable[[Profile], bool], why: str
) -> Faults:
    """Yield the fault of a limit with no closed form, which is sought by factors of `step`."""
    if fits(Profile(bucket)):
        return
    given = attrgetter(key)(bucket)
    for value in whole_steps(given, step, 1, _LARGEST):
        if fits(Profile(bucket.with_values({key: value}))):
            bound = "least" if step > 1 else "most"
            yield key, mm(given) + f" {why}. Make it at {bound} " + mm(value)
            return
    yield key, mm(given) + f" {why}, and no other value fits. Check the dimensions round it"


def whole_steps(start: float, factor: float, least: float, most: float) -> Iterator[int]:
    """Yield whole numbers after `start`, each `factor` times the last, while within the limits."""
    whole = math.ceil if factor > 1 else math.floor
    value = whole(start * factor)
    while least <= value <= most:
        yield value
        value = whole(value * factor)
