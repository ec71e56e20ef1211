"""What a sizing found."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fea.jobs.size.result import GivenBucket, SizedPart, SizeResult, Stage, TriedDesign
from fea.jobs.size.stock import Design, Stock, step_down
from fea.jobs.size.surrogate import Surrogate, Trial
from fea.notices import Notice
from fea.output.cells import design_life, rounded_down
from fea.output.mode_tables import what_happens_first
from fea.parallel.outcome import Failed, Outcome, Solved
from fea.phrases import joined, phrase, quantity
from fea.records import verdict, warned
from fea.study.study import Study
from fea.versions import versions

BUCKET_FILE = "sized-bucket.toml"
LIMITS = (
    "This is a local search: a lighter bucket that passes may exist.",
    "The thicknesses include no allowance for wear. Give parts that wear a minimum under [sizing].",
)
_UNLIKELY = 0.1
_BY_YIELD = (
    "Only the safety factor against yield in the study's cases was sized for: not fatigue, "
    "buckling, denting or the pins."
)
_BY_MODES = (
    "The plates were sized by [criteria]. Denting is not assessed, and the life counts only if "
    "fatigue.required_life_hours is given: thin plates crack early."
)


def size_results(
    study: Study,
    stock: Stock,
    chosen: Trial,
    searched: Mapping[Design, Outcome],
    confirmed: Mapping[Design, Outcome],
    surrogate: Surrogate,
    stopped: bool,
) -> SizeResult:
    """Return the result. `searched` begins as given; `stopped` is by the limit on evaluations."""
    (given, start), outcome = next(iter(searched.items())), confirmed[chosen.design]
    assert isinstance(start, Solved) and isinstance(outcome, Solved)
    known = {**searched, **confirmed}
    parts = tuple(
        SizedPart(
            **dict(outcome.parts[name]),
            part=name,
            given_thickness_mm=given[part],
            thickness_mm=chosen.design[part],
            limit=_why_not_thicker(stock, chosen.design, part, stopped)
            if part in chosen.failing
            else _why_not_thinner(study, stock, chosen, part, known, surrogate),
            obstacle=stock.stops_growth(chosen.design, part) if part in chosen.failing else None,
        )
        for part, name in enumerate(stock.names)
    )
    stages: dict[Stage, Mapping[Design, Outcome]] = {"search": searched, "confirmation": confirmed}
    failing = [parts[part] for part in chosen.failing]
    return SizeResult(
        **outcome.model_dump(exclude={"parts", "warnings", "warning_codes"}),
        name=study.name,
        verdict=verdict(outcome.usage(study.required_safety_factor) <= 1),
        conclusion=_conclusion(study, start, outcome, failing),
        bucket_file=None if failing else BUCKET_FILE,
        required_safety_factor=study.required_safety_factor,
        given=GivenBucket(mass_kg=start.mass_kg, coarse_safety_factor=start.safety_factor),
        failing_parts=tuple(part.part for part in failing),
        parts=parts,
        stopped_at_limit=stopped,
        trials=tuple(
            TriedDesign(
                **dict(each), stage=stage, thickness_mm=dict(zip(stock.names, design, strict=True))
            )
            for stage, outcomes in stages.items()
            for design, each in outcomes.items()
        ),
        limits=(*LIMITS, _BY_MODES if study.criteria else _BY_YIELD),
        versions=versions(),
        inputs=study.inputs(),
        **warned([*study.notices, *outcome.notices, *_warnings(study, outcome, known, stopped)]),
    )


def _conclusion(study: Study, start: Solved, outcome: Solved, failing: Sequence[SizedPart]) -> str:
    judged, required = outcome.criteria, study.required_safety_factor
    if failing and judged:
        stuck = (phrase("{} at {}: {}", p.words, _thickness(p), _limit(p)) for p in failing)
        template = "No plates were found that pass. The nearest have {}. These stop it: {}."
        return phrase(template, outcome.standing, joined("; ", stuck))
    if failing:
        opening = f"No plates were found that give a safety factor of {required:g}."
        return joined(" ", [opening, *map(_shortfall, failing)])
    masses = (quantity(each.mass_kg, "kg", 0) for each in (outcome, start))
    text = phrase("The lightest bucket found weighs {}, against {} as given", *masses)
    if judged is None:
        factor = rounded_down(outcome.safety_factor)
        return text + f". Its safety factor is {factor}, with {required:g} required."
    text += phrase(", with {}. {}", outcome.standing, what_happens_first(judged))
    if judged.verdict == "fail":
        text += " No plate cures that: choose a larger or a stronger pin or bolt."
    return text


def _shortfall(part: SizedPart) -> str:
    reached = f"{part.words} gets to {rounded_down(part.safety_factor)} in {part.governing_case}"
    return phrase("At {}, {} ({}); {}.", _thickness(part), reached, part.place, _limit(part))


def _thickness(part: SizedPart) -> str:
    return quantity(part.thickness_mm, "mm")


def _limit(part: SizedPart) -> str:
    return phrase("{}: {}", part.limit, part.obstacle) if part.obstacle else part.limit


def _too_thin(study: Study, outcome: Solved) -> bool:
    return any(part.usage(study.required_safety_factor) > 1 for part in outcome.parts.values())


def _why_not_thicker(stock: Stock, design: Design, part: int, stopped: bool) -> str:
    if stock.names[part] in stock.held:
        return "it is held"
    if (thicker := stock.thicker(design, part)) is None:
        return "the stock has nothing thicker"
    if stock.stops_growth(design, part):
        return quantity(thicker, "mm") + " cannot be built"
    return "the search ran out of evaluations" if stopped else "thicker plates did not help"


def _why_not_thinner(
    study: Study,
    stock: Stock,
    chosen: Trial,
    part: int,
    known: Mapping[Design, Outcome],
    surrogate: Surrogate,
) -> str:
    if stock.names[part] in stock.held:
        return "held"
    if (thinner := stock.thinner(chosen.design, part)) is None:
        return "at its minimum"
    size = quantity(thinner, "mm")
    if (step := step_down(stock, chosen.design, part)) is None:
        return size + " cannot be built"
    if step not in known:
        failed = any(
            design[part] == thinner
            and all(thickness >= least for thickness, least in zip(design, step, strict=True))
            and isinstance(outcome, Solved)
            and _too_thin(study, outcome)
            for design, outcome in known.items()
        )
        if failed:
            return size + " failed in a heavier design"
        unlikely = surrogate.log_chance(np.array([step]))[0] < np.log(_UNLIKELY)
        return size + (" should fail, by the designs tried" if unlikely else " not tried")
    tried = known[step]
    if isinstance(tried, Failed):
        return size + " could not be solved"
    if tried.mass_kg >= chosen.mass:
        return size + " is no lighter"
    if not _too_thin(study, tried):
        return size + " not confirmed"
    return size + " fails"


def _warnings(
    study: Study, outcome: Solved, known: Mapping[Design, Outcome], stopped: bool
) -> Iterator[Notice]:
    life, least = outcome.life_hours, study.required_life_hours
    if life and least and not study.criteria and (life < least or not outcome.within_validity):
        yield Notice(
            "short_life",
            f"These plates give {design_life(life, outcome.within_validity)}, against the "
            f"{least:,.0f} required. With [criteria] in the study, size counts the life.",
        )
    if study.mesh == "coarse":
        yield Notice(
            "coarse_mesh_only",
            "The result is confirmed on the coarse mesh only. Use a finer one before you build.",
        )
    if stopped:
        yield Notice(
            "search_limit",
            "The search stopped at its limit of evaluations. Sizing again from these "
            "thicknesses may find better ones.",
        )
    if errors := [each.error for each in known.values() if isinstance(each, Failed)]:
        yield Notice(
            "unsolved_designs",
            f"{len(errors)} of the designs could not be solved. The first: {errors[0]}",
        )
