"""What the search found, as a result and as fields."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np

from fea.analysis.judge import Ruling
from fea.analysis.model import Model
from fea.analysis.one_pass import Analysis
from fea.arrays import Floats, Ints
from fea.jobs.envelope.digging_chart import digging_map
from fea.jobs.envelope.result import ConfirmedState, EnvelopeResult, WorstState
from fea.jobs.envelope.search import Envelope
from fea.jobs.envelope.workspace import LIMITS, States, Workspace
from fea.loads.case import Duty
from fea.machine.digging import rating
from fea.machine.model import JOINTS, Machine
from fea.machine.plane import wrap
from fea.notices import Notice, above_yield
from fea.phrases import phrase, quantity
from fea.records import warned
from fea.strength.assessment import safety_factor

_LISTED = 24
_DECIMALS = 4  # of a degree: at a sharp corner the force changes quickly with its direction
_NUDGES = np.array([0, 1, -1, 2, -2, 5, -5])  # of the last decimal
_LEFT_OUT = (
    "Motion, blows, and loads on the heel: the machine is at rest, and the force acts on the "
    "tooth tips.",
    "The study's own cases, which may be worse where they state a force or are abuse.",
)
_NO_SIDE_LOAD = "Side loads: the machine file has no swing_torque."
_BRACED = (
    "A braced machine: with a track or the blade against rock, or over a corner of its tracks, "
    "it holds more. To search that, set machine.footing.anchored = true."
)


@dataclass(frozen=True, eq=False)
class Governing:
    state: States  # one
    figures: ConfirmedState
    warnings: tuple[Notice, ...]


def worst_state(
    model: Model, space: Workspace, envelope: Envelope, point: int, factor: float
) -> WorstState:
    """Return a design point in the state that is worst for it, with that safety factor."""
    strength, state = model.assessor.points.yield_strength[point], envelope.cause[[point]]
    tip = complex(space.tip_position(state)[0])
    return WorstState(
        **dict(model.assessor.places.describe(point)),
        **{key: value.tolist()[0] for key, value in _described(state).items()},
        safety_factor=factor,
        design_stress_MPa=strength / factor,
        yield_strength_MPa=strength,
        region=space.outline.contact(state["tooth"].item())[0],
        limited_by=LIMITS[state["limit"].item()],
        tip_mm=(tip.real, tip.imag),
    )


def envelope_results(
    analysis: Analysis,
    space: Workspace,
    envelope: Envelope,
    governing: Governing,
    at_rated: Governing | None,
    ruling: Ruling,
    judged_states: Mapping[str, str],
    timings: Mapping[str, float],
) -> EnvelopeResult:
    study, model, breakout = analysis.study, analysis.model, rating(space.machine, "breakout")
    factors, direct = safety_factor(envelope.usage), ruling.judge.first_yield.governing
    ranked = islice(model.assessor.places.distinct(envelope.usage), _LISTED)
    notices = [*analysis.notices(()), *_warnings(space, governing, breakout.force)]
    return EnvelopeResult(
        name=study.name,
        verdict=ruling.verdict,
        # In a bore, the search's one arc of contact may flatter the stress.
        safety_factor=min(governing.figures.safety_factor, direct.safety_factor),
        required_safety_factor=study.required_safety_factor,
        poses=envelope.poses,
        states=envelope.tried,
        max_breakout_N=breakout.force,
        max_breakout_held_N=breakout.held,
        max_force_N=space.max_force if math.isfinite(space.max_force) else None,
        impact_factor=study.impact_factor,
        governing=governing.figures,
        at_rated_force=at_rated.figures if at_rated else None,
        not_assessed=_left_out(space.machine),
        footing=study.machine.footing_sentence if study.machine else None,
        digging=digging_map(space),
        hot_spots=tuple(worst_state(model, space, envelope, at, factors[at]) for at in ranked),
        map=envelope.map,
        mesh=model.figures,
        vtu=study.field_file("envelope"),
        timings_s=timings,
        mesh_error=ruling.mesh_error,
        criteria=ruling.criteria,
        judged_states=judged_states if ruling.criteria else {},
        **warned([*notices, *ruling.notices]),
    )


def envelope_fields(model: Model, envelope: Envelope) -> dict[str, Floats | Ints]:
    points = model.assessor.points
    shown = points.worst_point(envelope.usage)
    return {
        "design_stress": (envelope.usage * points.yield_strength)[shown],
        "safety_factor": safety_factor(envelope.usage[shown]),
        **_described(envelope.cause[shown]),
    }


def case_entry(space: Workspace, state: np.void, duty: Duty = "normal") -> str:
    """Return a state as TOML. Its force is that of the rounded angles, and overloads nothing."""
    pose, angle = (
        np.degrees(each).round(_DECIMALS) for each in (state["pose"], _from_horizontal(state))
    )
    # The rounded direction may just miss a corner that it grazed, but one beside it does not.
    angles = (angle + 10.0**-_DECIMALS * _NUDGES).round(_DECIMALS)
    directions, sense = np.radians([angles - pose.sum()]), int(np.sign(state["side"]))
    (again,) = space.states(np.radians([pose]), directions, np.array([state["tooth"]]), sense)
    first = np.argmax(again["force"] > 0)
    angle, side = angles[first], math.trunc(again["side"][first])
    force = again["force"][first] or state["force"]
    teeth = state["tooth"] or '"all"'
    entry = (
        f'[[cases]]\nname = "envelope"\npose = {pose.tolist()}\nforce = "{math.floor(force)} N"\n'
        f"angle = {angle}\nteeth = {teeth}\n"
    )
    if duty != "normal":
        entry += f'duty = "{duty}"\n'
    return f'{entry}side_force = "{side} N"\nside_on = "teeth"\n' if side else entry


def _described(states: States) -> dict[str, Floats | Ints]:
    """Return the figures of states, as a case in a study file gives them."""
    angles = np.degrees(states["pose"]).T
    return {
        **{f"{joint}_deg": angle for joint, angle in zip(JOINTS, angles, strict=True)},
        "force_N": states["force"],
        "force_angle_deg": np.degrees(_from_horizontal(states)),
        "tooth": states["tooth"],
        "side_force_N": states["side"],
    }


def _from_horizontal(states: States | np.void) -> Floats:
    angle: Floats = wrap(states["direction"] + states["pose"].sum(axis=-1))
    return angle


def _left_out(machine: Machine) -> tuple[str, ...]:
    left_out = list(_LEFT_OUT)
    if machine.swing_torque is None:
        left_out.append(_NO_SIDE_LOAD)
    if machine.free_footing is not None:
        left_out.append(_BRACED)
    return tuple(left_out)


def _warnings(space: Workspace, governing: Governing, breakout: float) -> Iterator[Notice]:
    yield from governing.warnings
    force = governing.figures.force_N
    unlimited = math.isinf(space.max_force) and space.machine.free_footing is None
    if unlimited and force > 1.2 * breakout:
        text = (
            "The governing force of {} is {:.1f} times the rated breakout force. The cylinders can "
            "hold it, but the machine may slide or tip first. To allow for that, give the machine "
            "an operating_mass and do not anchor it, or give --max-force."
        )
        size = quantity(force / 1e3, "kN", 0)
        yield Notice("force_above_rating", phrase(text, size, force / breakout))
    if governing.figures.safety_factor < 1:
        yield above_yield("the governing state")
