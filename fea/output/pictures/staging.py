"""From results to scenes. Kept apart so that the process that draws them need not load this."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fea.arrays import Floats
from fea.output.cells import rounded_down
from fea.output.pictures.camera import best_cameras
from fea.output.pictures.scene import Legend, Scene
from fea.output.pictures.surface import surface_of
from fea.output.vtu import read_array
from fea.solver.mesh import TetMesh
from fea.strength.assessment import HotSpot

_MOST_TRIANGLES = 400_000


def scene_of(case: str, hot_spots: Sequence[HotSpot], vtu: Path, mesh: TetMesh) -> Scene:
    surface = surface_of(mesh, _MOST_TRIANGLES)
    spots = np.array([spot.position_mm for spot in hot_spots])
    outline = surface_of(mesh, min(len(mesh.boundary.nodes), _MOST_TRIANGLES))
    visible = np.array([not spot.hidden for spot in hot_spots])
    views = [
        (camera, seen & visible)
        for camera, seen in best_cameras(spots, outline.points, outline.triangles)
    ]
    values = surface.values(read_array(vtu, "design_stress"))
    worst = hot_spots[0]
    hidden = ", hidden inside the steel," * worst.hidden
    legend = Legend(
        case,
        f"{case[:45]}: safety factor {rounded_down(worst.safety_factor)}",
        f"Hot spot 1: {worst.design_stress_MPa:.0f} MPa{hidden} at {worst.name}",
        "Design stress on the surface, MPa",
        worst.yield_strength_MPa,
    )
    return Scene(legend, surface.points, surface.triangles, values, spots, views)


def field_scene(legend: Legend, mesh: TetMesh, field: Floats, spots: Floats) -> Scene:
    """`field` is at the nodes."""
    surface = surface_of(mesh, _MOST_TRIANGLES)
    outline = surface_of(mesh, min(len(mesh.boundary.nodes), _MOST_TRIANGLES))
    views = best_cameras(spots, outline.points, outline.triangles)
    return Scene(legend, surface.points, surface.triangles, surface.values(field), spots, views)
