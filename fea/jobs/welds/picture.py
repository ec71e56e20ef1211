"""The seams on the bucket, numbered as in the schedule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fea.analysis.model import Model
from fea.analysis.welds import Weld
from fea.output.pictures.rendering import pictures
from fea.output.pictures.scene import Legend
from fea.output.pictures.staging import Stage

_TRIES = 8  # points of each seam, of which one may be in sight


def weld_pictures(name: str, model: Model, welds: Sequence[Weld]) -> list[bytes]:
    """Return a PNG for each view. A seam's number stands once, where it is seen if it can be."""
    colour, spots = np.zeros(len(model.mesh.points)), []
    for weld in welds:
        seam, rim = weld.seam, weld.seam.rim
        throat = weld.throat or seam.area / seam.weld_length
        np.maximum.at(colour, seam.faces.nodes.ravel(), throat if weld.welded else 0)
        central = np.argsort(np.linalg.norm(rim.position - rim.position.mean(axis=0), axis=1))
        spots.append(
            rim.position[central[np.linspace(0, 0.7 * (len(central) - 1), _TRIES).astype(int)]]
        )
    legend = Legend(
        name,
        f"{name[:45]}: weld schedule",
        "Numbers in white are hidden from here.",
        "Throat, or depth of bevel",
        "mm",
    )
    scene = Stage(model.mesh).of_field(legend, colour, np.vstack(spots))
    seen = np.array([each for _, each in scene.views]).reshape(len(scene.views), -1, _TRIES)
    numbers: list[dict[int, int]] = [{} for _ in scene.views]
    for index, weld in enumerate(welds):
        if weld.welded:
            view = min(range(len(seen)), key=lambda k: (not seen[k, index].any(), len(numbers[k])))
            numbers[view][index * _TRIES + int(seen[view, index].argmax())] = index + 1
    return pictures(replace(scene, numbers=numbers))
