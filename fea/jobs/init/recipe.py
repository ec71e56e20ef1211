"""Write a new study, with its bucket and its machine, from the numbers at hand."""

import os
import tomllib
from cmath import phase
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from math import degrees
from pathlib import Path

from fea.analysis.cases import load_cases
from fea.bucket.build import build_solid, read_bucket
from fea.bucket.cad.cad_file import read_step
from fea.bucket.solid import Solid
from fea.errors import InputError
from fea.files import writing
from fea.jobs.init.bucket import PIN_ANGLE, Tables
from fea.jobs.init.design import DRAWING, design, drawn_design
from fea.jobs.init.kinds import COUPLERS, KINDS, Kind, chosen
from fea.jobs.init.machine import PAYLOAD_DENSITY, machine_figures
from fea.jobs.init.numbers import LIMITS, flag, read_numbers
from fea.jobs.init.order import Order, Standard, oddities
from fea.jobs.init.pins import pin_bending
from fea.jobs.init.texts import FILES, file_texts
from fea.joints.inputs import PIN_STEEL, SIDE_GAP, STRONGER_PIN_STEEL, usual_bush_length
from fea.machine.digging import WORKING_JOINT, Dig, rating
from fea.notices import Notice, unused
from fea.reading.names import file_name, folded
from fea.study.study import Study, study_from_inputs


@dataclass(frozen=True)
class Draft:
    order: Order
    texts: dict[str, str]  # by file name
    study: Study  # as read back from those texts
    solid: Solid
    tonnes: float
    warnings: tuple[Notice, ...] = ()

    def rated(self, dig: Dig, standard: Standard) -> float:
        assert self.study.machine is not None
        outline = self.solid.outline
        at = outline.rated_edge if standard == "iso" else None
        return rating(self.study.machine.with_bucket(outline), dig, at).force


def init_study(
    folder: Path | str,
    rating: str | None = None,
    kind: str | None = None,
    coupler: str | None = None,
    step: Path | str | None = None,
    **numbers: str | float | None,
) -> Draft:
    """Write a study and return its draft. The numbers are those of LIMITS, as typed.

    The `step` file of a drawn bucket is copied beside the study.
    """
    folder, drawing = Path(folder), Path(step) if step else None
    names = [*FILES, DRAWING] if drawing else FILES
    if taken := [name for name in names if os.path.lexists(folder / name)]:
        raise InputError(
            f"{folder} already has {', '.join(taken)}, and init replaces nothing. "
            "Name another folder, or move what is there."
        )
    draft = draft_study(
        read_numbers(numbers),
        _spare_name(folder),
        _standard(rating),
        KINDS[chosen("--kind", kind or "general", KINDS)],
        coupler and chosen("--coupler", coupler, COUPLERS),
        drawing,
    )
    files = {name: text.replace("\n", os.linesep).encode() for name, text in draft.texts.items()}
    _write_new(folder, files | ({DRAWING: read_step(drawing, None)} if drawing else {}))
    return draft


def draft_study(
    given: Mapping[str, float],
    name: str | None = None,
    standard: Standard | None = None,
    kind: Kind = KINDS["general"],
    coupler: str | None = None,
    drawing: Path | None = None,
) -> Draft:
    if drawing:
        order, bucket, solid = drawn_design(drawing, given, standard or "sae", kind, coupler)
    else:
        order, bucket = design(given, standard or "sae", kind, coupler)
        solid = build_solid(read_bucket(bucket))
    forces = [dig for dig in WORKING_JOINT if dig in given]
    try:
        draft, areas = _drafted(order, bucket, solid, name, {}), {}
        if forces:  # a rating goes with its piston's area, so one correction is exact
            areas = {str(dig): given[dig] / draft.rated(dig, order.standard) for dig in forces}
            draft = _drafted(order, bucket, solid, name, areas)
        cases = load_cases(draft.study, solid.outline)
    except InputError as error:
        raise InputError(
            f"{', '.join(map(flag, given))}: together they give no machine that can work its "
            f"bucket. Check each against the sheet, or leave one out. The study would say: {error}"
        ) from None
    warnings = [*solid.warnings, *oddities(order), *_rating_notices(bool(forces), standard)]
    if (bending := pin_bending(draft.study.joints, solid.outline, cases)) > 1:
        draft = _drafted(order, bucket, solid, name, areas, STRONGER_PIN_STEEL)
        warnings.append(
            Notice(
                "unusual_order",
                f"The pins are small for the force: in {PIN_STEEL}, bending would use "
                f"{bending:.0%} of them. The study assumes {STRONGER_PIN_STEEL}. If yours are of "
                "another steel, change joints.pin_steel.",
            )
        )
    return replace(draft, warnings=tuple(warnings))


def _drafted(
    order: Order,
    bucket: Tables,
    solid: Solid,
    name: str | None,
    areas: Mapping[str, float],
    pin_steel: str = PIN_STEEL,
) -> Draft:
    machine = machine_figures(order, solid.outline, areas)
    rated = {"iso": " (ISO 6015, at the lip)", "sae": " (SAE J1179, at the teeth)"}[order.standard]
    given = {
        key: each.shown(order.given[key]) for key, each in LIMITS.items() if key in order.given
    }
    for dig in given.keys() & WORKING_JOINT.keys():
        given[dig] += rated
    if order.coupler:
        given["coupler"] = order.coupler
    texts = file_texts(
        {
            "name": name,
            "order": order,
            "given": given,
            "bucket": bucket,
            "drawing": DRAWING if "step" in bucket else None,
            "pin_angle": (angle := round(degrees(phase(solid.outline.link_point)), 1)),
            "turn": round(PIN_ANGLE - angle),  # of the bucket, for the linkage's usual angles
            "machine": machine,
            "pin_steel": pin_steel,
            "density": PAYLOAD_DENSITY * 1e12,
            "side_gap": f"{SIDE_GAP:g}",
            "bush_length": int(usual_bush_length(order.pin_diameter, order.ear_gap - 2 * SIDE_GAP)),
            "cut_depth": round(order.tip_radius / 6),
        }
    )
    data = {Path(file).stem: tomllib.loads(text) for file, text in texts.items()}
    data["bucket"] |= {"step": bucket["step"]} if "step" in bucket else {}
    study = study_from_inputs({"name": "study", **data.pop("study"), **data})
    return Draft(order, texts, study, solid, machine.tonnes)


def _standard(rating: str | None) -> Standard | None:
    if rating is None:
        return None
    if folded(rating) in ("iso", "iso6015"):
        return "iso"
    if folded(rating) in ("sae", "saej1179"):
        return "sae"
    raise InputError(
        f'--rating: "{rating:.40}" is unknown. Give iso for forces at the lip, or sae for forces '
        "at the tooth tips."
    )


def _rating_notices(has_force: bool, standard: Standard | None) -> Iterator[Notice]:
    if standard and not has_force:
        yield unused("--rating", "neither --breakout nor --crowd is given")
    if has_force and not standard:
        yield Notice(
            "assumed_rating",
            "The forces are taken to be at the tooth tips (SAE J1179). If the sheet says ISO 6015, "
            "give --rating iso: the breakout load is then about a tenth less.",
        )


def _spare_name(folder: Path) -> str | None:
    """Return a name for the study if its folder's cannot name a results folder, or None."""
    try:
        file_name(folder.absolute().name)
    except InputError:
        return "bucket"
    return None


def _write_new(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write all the files or none, and never over one that has appeared meanwhile."""
    with writing(folder), ExitStack() as undo:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            with (folder / name).open("xb") as file:
                undo.callback((folder / name).unlink)
                file.write(content)
        undo.pop_all()
