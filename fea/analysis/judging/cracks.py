"""The places that crack, by name."""

from collections.abc import Sequence
from itertools import islice

from fea.analysis.lives import Lives, ranked_stations
from fea.analysis.model import Model
from fea.analysis.welds import Weld
from fea.arrays import vec3
from fea.strength.modes import Crack, root_counts, root_crack


def toe_places(model: Model, lives: Lives, most: int | None = None) -> list[Crack]:
    """The worst station of each, shortest life first."""
    first, places = model.assessor.points.first_toe, model.assessor.places
    return [
        Crack(
            **dict(places.describe(first + station)),
            life_hours=float(lives.hours[station]),
            median_life_hours=lives.median_hours(station),
        )
        for station in islice(ranked_stations(model, lives.counted.damage), most)
    ]


def root_places(welds: Sequence[Weld], toes: Lives) -> list[Crack]:
    found = [
        root_crack(weld.name, vec3(weld.seam.rim.position[weld.root.station]), weld.root.hours)
        for weld in welds
        if weld.judged and weld.root and root_counts(weld.stated, weld.root.hours, toes.hours.min())
    ]
    return sorted(found, key=lambda crack: crack.life_hours)
