"""From results to scenes. Kept apart so that the process that draws them need not load this."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fea.arrays import ZERO, Floats
from fea.output.cells import rounded_down, rounded_up
from fea.output.mode_tables import mode_title, starred_life
from fea.output.pictures.camera import best_cameras
from fea.output.pictures.scene import Legend, Scene
from fea.output.pictures.skin import skin_of
from fea.output.vtu import read_array
from fea.phrases import phrase, quantity
from fea.solver.mesh import TetMesh
from fea.strength.assessment import HotSpot
from fea.strength.modes import Mode

_MOST_TRIANGLES = 400_000
_DESIGN_STRESS = "Design stress on the surface", "MPa"


class Stage:
    """The skin of a mesh, which all the scenes on it share."""

    def __init__(self, mesh: TetMesh) -> None:
        self._skin = skin_of(mesh, _MOST_TRIANGLES)
        self._outline = skin_of(mesh, min(len(mesh.boundary.nodes), _MOST_TRIANGLES))

    def of_field(self, legend: Legend, field: Floats, spots: Floats) -> Scene:
        """Return the scene of a field that is given at the nodes."""
        skin, views = self._skin, best_cameras(spots, self._outline.points, self._outline.triangles)
        return Scene(legend, skin.points, skin.triangles, skin.values(field), spots, views)

    def of_case(self, case: str, hot_spots: Sequence[HotSpot], vtu: Path) -> Scene:
        worst = hot_spots[0]
        stress = quantity(worst.design_stress_MPa, "MPa", 0)
        hidden = ", hidden inside the steel," if worst.hidden else ""
        title = f"{case[:45]}: safety factor {rounded_down(worst.safety_factor)}"
        subtitle = phrase("Hot spot 1: {}{} at {}", stress, hidden, worst.name)
        legend = Legend(case, title, subtitle, *_DESIGN_STRESS, worst.yield_strength_MPa)
        spots = np.array([spot.position_mm for spot in hot_spots])
        scene = self.of_field(legend, read_array(vtu, "design_stress"), spots)
        visible = np.array([not spot.hidden for spot in hot_spots])
        return replace(scene, views=[(camera, seen & visible) for camera, seen in scene.views])

    def of_mode(self, mode: Mode, case: str, vtu: Path) -> Scene:
        """Return one view of where a mode happens, in the colours of a case."""
        title = f"{mode_title(mode)}: utilisation {rounded_up(mode.utilisation or 0, 2)}"
        if mode.mode == "fatigue":
            title = f"Where it cracks first: {starred_life(mode)}"
        subtitle = phrase("{}. The colours are of {}", mode.place, case[:45])
        legend = Legend(case, title, subtitle, *_DESIGN_STRESS)
        spots = np.array([mode.position_mm or ZERO])  # a pin has no position
        scene = self.of_field(legend, read_array(vtu, "design_stress"), spots)
        return replace(scene, views=scene.views[:1], numbers=None if mode.position_mm else [{}])
