"""Scale the duty until a crack that was seen comes when it did.

One crack is most likely a middling one, so it is the median life that is matched.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from scipy.optimize import brentq

from fea.analysis.lives import Lives, ranked_stations
from fea.errors import InputError, blaming
from fea.jobs.fatigue.logged import LISTED
from fea.jobs.fatigue.result import Calibration, ExpectedLife
from fea.notices import Notice
from fea.output.cells import hours, listed, significant
from fea.phrases import phrase
from fea.reading.names import folded, suggestion
from fea.reading.units import Length, parse_quantity
from fea.strength.fatigue import SCATTER

_LEAST_SCALE, _MOST_SCALE = 0.02, 50.0
_USUAL_SCALE = 2.0  # either way
_NEAR = 0.05  # of the tip radius


@dataclass(frozen=True)
class SeenCrack:
    place: str  # its name in the inspection list, some words of that, or "x; y; z"
    hours: float
    changes: Mapping[str, object] = field(default_factory=dict)  # settings of another design


def named_stations(lives: Lives) -> dict[str, int]:
    """Return the worst station of each place, the shortest life first."""
    ranked = ranked_stations(lives.model, lives.counted.damage)
    return {lives.place(station).name: station for station in ranked}


def _expected(lives: Lives, scale: float) -> tuple[ExpectedLife, ...]:
    found = (
        ExpectedLife(name=lives.place(each).name, life_hours=lives.median_hours(each, scale))
        for each in islice(ranked_stations(lives.model, lives.counted.damage), LISTED)
    )
    return tuple(sorted(found, key=lambda life: significant(life.life_hours, 6)))


def matching_scale(lives: Lives, crack: SeenCrack) -> tuple[int, float]:
    """Return the cracked station, and the factor on every stress that gives it that life."""
    with blaming("--cracked: "):
        station = _station(lives, crack.place)

    def excess(log_scale: float) -> float:
        return float(np.log(lives.median_hours(station, np.exp(log_scale)) / crack.hours))

    ends = np.log([_LEAST_SCALE, _MOST_SCALE])
    if excess(ends[0]) * excess(ends[1]) > 0:
        raise InputError(
            f"--cracked: no scale from {_LEAST_SCALE:g} to {_MOST_SCALE:g} makes this duty crack "
            f"{lives.place(station).name} after {crack.hours:,.10g} h. Check --after, or add the "
            "load that strains that place to the cycle."
        )
    return station, float(np.exp(brentq(excess, *ends, xtol=1e-12)))


def calibration(
    crack: SeenCrack, station: int, scale: float, own_scale: float, old: Lives, new: Lives | None
) -> Calibration:
    """Return the calibration. `own_scale` is the study's `load_scale`, which the lives have."""
    name = old.place(station).name
    there = named_stations(new).get(name) if new else None
    changed_hours = new.median_hours(there, scale) if new and there is not None else None
    return Calibration(
        place=name,
        hours=crack.hours,
        predicted_hours=old.median_hours(station),
        scale=scale,
        load_scale=scale * own_scale,
        toes=_expected(old, scale),
        changes={key: str(value) for key, value in crack.changes.items()},
        changed_toes=_expected(new, scale) if new else (),
        changed_place_hours=changed_hours,
    )


def calibration_warnings(found: Calibration) -> Iterator[Notice]:
    if not 1 / _USUAL_SCALE <= found.scale <= _USUAL_SCALE:
        yield Notice(
            "doubtful_calibration",
            f"It takes {found.scale:.2g} times the duty's stresses to match the crack. So large a "
            "factor points to another cause, such as a flaw, a load that is not in the duty or a "
            "shape that is not in the model, and may not carry over to other toes.",
        )
    # Two toes differ by √2 standard deviations.
    soonest = found.hours / 10 ** (2 * 2**0.5 * SCATTER)
    if sooner := [toe.name for toe in found.toes if toe.life_hours < soonest]:
        text = (
            "Under the scaled duty other toes would have cracked long before, the first after {} "
            "h: {}. If they are sound, the duty or the model is wrong in kind, and one scale "
            "cannot mend it."
        )
        first = hours(found.toes[0].life_hours)
        yield Notice("doubtful_calibration", phrase(text, first, listed(sooner, 3)))


def _station(lives: Lives, place: str) -> int:
    parts = re.split("[;,]", place)
    if len(parts) == 3 and not re.search(r"[^\W\d_]{3}", place):
        return _nearest(lives, [parse_quantity(part.strip(), Length) for part in parts])
    stations, words = named_stations(lives), set(re.findall(r"\w+", place.casefold()))
    found = [name for name in stations if folded(name) == folded(place)] or [
        name for name in stations if words and words <= set(re.findall(r"\w+", name.casefold()))
    ]
    if len(found) == 1:
        return stations[found[0]]
    if found:
        names = "; ".join(f'"{name}"' for name in found[:6])
        raise InputError(f'"{place:.80}" fits {len(found)} places. Give one, such as: {names}.')
    raise InputError(
        f'the bucket has no weld toe "{place:.80}". {suggestion(place, list(stations)[:LISTED])} '
        'Give a name from the inspection list, or a point as "x; y; z".'
    )


def _nearest(lives: Lives, point: list[float]) -> int:
    """Return the worst station near a point: a crack starts there, wherever it was measured."""
    sites = lives.model.assessor.points.position[lives.model.crack_sites.point]
    distances = np.linalg.norm(sites - point, axis=1)
    reach = _NEAR * lives.model.solid.outline.tip_radius
    if distances.min() > reach:
        raise InputError(
            f"the nearest steel that has a life is {distances.min():.0f} mm from that point. "
            "Give it in the bucket frame, as the inspection list does."
        )
    return int(np.where(distances <= reach, lives.counted.damage, -1).argmax())
