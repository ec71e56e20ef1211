"""A mechanism and a buckling mode, as fields and as pictures."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fea.analysis.model import Model
from fea.arrays import Floats
from fea.jobs.collapse.result import CaseLimits
from fea.output.cells import rounded_down
from fea.output.pictures.rendering import pictures
from fea.output.pictures.scene import Legend
from fea.output.pictures.staging import Stage
from fea.solver.element import gauss_volumes
from fea.solver.limits.buckling import Buckling
from fea.solver.limits.plastic import LimitLoad
from fea.solver.rigid import rigid_modes
from fea.solver.stress import von_mises

_SHOWN_MOVEMENT = 0.08  # of the tip radius


def limit_fields(model: Model, limit: LimitLoad, buckling: Buckling) -> dict[str, Floats]:
    """Return the fields at the nodes, each scaled to a peak of 1."""
    mesh = model.mesh
    strain = von_mises(model.assessor.recovery.at_gauss_points(limit.mechanism)).mean(axis=1)
    volumes = np.repeat(gauss_volumes(mesh).sum(axis=1), 10)
    nodes = mesh.cells.ravel()
    strain = np.bincount(nodes, volumes * np.repeat(strain, 10)) / np.bincount(nodes, volumes)
    return {
        "mechanism": _unit(_without_rigid_motion(mesh.points, limit.mechanism)),
        "plastic_strain": strain / max(strain.max(), 1e-300),
        "buckling_mode": _unit(buckling.mode),
    }


def limit_picture(model: Model, case: CaseLimits, fields: Mapping[str, Floats], mode: str) -> bytes:
    if mode == "collapse":
        moved, at, place = fields["mechanism"], case.position_mm, case.place
        # Its peak stands in a corner, and would leave the hinges without colour.
        strain = fields["plastic_strain"]
        volume = np.bincount(
            model.mesh.cells.ravel(), np.repeat(gauss_volumes(model.mesh).sum(axis=1), 10)
        )
        order = np.argsort(strain)
        work = np.cumsum((volume * strain**2)[order])
        top = strain[order[np.searchsorted(work, 0.8 * work[-1])]]
        colour = np.minimum(strain / max(top, 1e-300), 1)
        title, quantity = f"collapses at {rounded_down(case.collapse_factor)}", "Plastic strain"
    else:
        moved, at, place = fields["buckling_mode"], case.buckling_position_mm, case.buckling_place
        colour = np.linalg.norm(moved, axis=1)
        title, quantity = f"buckles at {rounded_down(case.buckling_factor)}", "Movement"
    legend = Legend(
        case.name,
        f"{case.name[:35]}: {title} times its loads",
        f"1: {place}. The movement is exaggerated.",
        quantity,
    )
    points = model.mesh.points + _SHOWN_MOVEMENT * model.solid.outline.tip_radius * moved
    skin = model.mesh.boundary.nodes.ravel()
    spot = points[[skin[np.linalg.norm(model.mesh.points[skin] - at, axis=1).argmin()]]]
    scene = Stage(replace(model.mesh, points=points)).of_field(legend, colour, spot)
    scene = replace(scene, views=scene.views[:1])
    return pictures(scene)[0]


def _without_rigid_motion(points: Floats, motion: Floats) -> Floats:
    """Return a motion less its rigid-body part, which comes from where the body is pinned."""
    modes = rigid_modes(points - points.mean(axis=0)).reshape(-1, 6)
    rigid = modes @ np.linalg.solve(modes.T @ modes, modes.T @ motion.ravel())
    steadied: Floats = motion - rigid.reshape(motion.shape)
    return steadied


def _unit(motion: Floats) -> Floats:
    return motion / max(float(np.linalg.norm(motion, axis=1).max()), 1e-300)
