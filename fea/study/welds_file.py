"""The `[welds]` table of a study: the throats that the drawing calls for."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Field

from fea.bucket.solid import Part
from fea.errors import InputError
from fea.reading.names import Label, folded, suggestion
from fea.reading.spec import Spec
from fea.reading.units import Length, Stress, plausible

Treatment: TypeAlias = Literal["burr grinding", "TIG dressing", "peening"]

_APART = {"throat": "share no face", "treatment": "have no toe between them"}


def _full_or_length(given: object) -> object:
    if not isinstance(given, str) or any(map(str.isdigit, given)):
        return given
    if folded(given) not in ("full", folded("full penetration")):
        raise ValueError(f'must be a length or "full", for full penetration, not "{given:.40}"')
    return "full"


Throat: TypeAlias = Annotated[
    Annotated[Length, Field(gt=0), plausible(2, 100)] | Literal["full"],
    BeforeValidator(_full_or_length),
]


class SeamSpec(Spec):
    parts: tuple[Label, Label]  # each a part's name, or that of its table in the bucket file
    throat: Throat | None = None
    treatment: Treatment | None = None  # of its toes

    def faults(self) -> Iterator[str]:
        if self.throat is None and self.treatment is None:
            yield "throat: missing. Give the seam a throat, a treatment or both"


class WeldsSpec(Spec):
    throat: Throat | None = None  # of every seam that is not listed
    treatment: Treatment | None = None  # the same
    seams: tuple[SeamSpec, ...] = ()
    root_fat_class: Annotated[Stress, Field(ge=1), plausible(25, 80)] = 36.0

    @property
    def has_treatment(self) -> bool:
        return bool(self.treatment or any(seam.treatment for seam in self.seams))


def check_stated_parts(spec: WeldsSpec | None, parts: Sequence[Part]) -> None:
    known = dict.fromkeys(name for part in parts for name in (part.name, part.group))
    for number, entry in enumerate(spec.seams if spec else (), start=1):
        for name in entry.parts:
            if folded(name) not in map(folded, known):
                raise InputError(
                    f'welds.seams.{number}.parts: the bucket has no part "{name}". '
                    + suggestion(name, known)
                )


def stated(
    spec: WeldsSpec,
    key: Literal["throat", "treatment"],
    parts: Sequence[Part],
    seams: Sequence[tuple[int, int]],
) -> list[Any]:
    """Return each seam's value. An entry that names a part beats one that names its table."""
    check_stated_parts(spec, parts)
    claims: dict[int, list[tuple[int, int]]] = {}
    entries = {n: entry for n, entry in enumerate(spec.seams, start=1) if getattr(entry, key)}
    for number, entry in entries.items():
        for index, seam in enumerate(seams):
            ways = (zip(entry.parts, ends, strict=True) for ends in (seam, seam[::-1]))
            if fit := max(math.prod(_fit(name, parts[end]) for name, end in way) for way in ways):
                claims.setdefault(index, []).append((fit, number))
    chosen = {index: max(claim)[1] for index, claim in claims.items()}
    for number, entry in entries.items():
        if number not in chosen.values():
            meet = any(number == other for claim in claims.values() for _, other in claim)
            fault = f"have their {key} from another entry" if meet else _APART[key]
            raise InputError(
                f'welds.seams.{number}: "{entry.parts[0]}" and "{entry.parts[1]}" {fault}. '
                "Take the entry out; bucket-fea welds then lists the seams."
            )
    return [getattr(entries.get(chosen.get(n, 0), spec), key) for n in range(len(seams))]


def _fit(name: str, part: Part) -> int:
    return 2 if folded(name) == folded(part.name) else int(folded(name) == folded(part.group))
