"""Whether a check passes, what governs it, and what it takes for granted."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from beamhole.analytic.allowable_stress import has_edge_formula
from beamhole.analytic.web_buckling import BUCKLING_NOT_CHECKED
from beamhole.model.beam import Beam
from beamhole.model.findings import Finding, Severity, note, outcome, warning
from beamhole.model.holes import Hole
from beamhole.model.material import known_modulus
from beamhole.model.plausibility import material_doubts
from beamhole.reporting.inputs import hole_text, place_text
from beamhole.reporting.wording import capital, utilisation_text
from beamhole.studies.assumptions import BRACING
from beamhole.studies.blind_spots import blind_spots
from beamhole.studies.buckle.lowest import doubts
from beamhole.studies.buckle.wording import bracing_for_buckling
from beamhole.studies.check.buckling import BucklingCheck
from beamhole.studies.check.lines import BUCKLING_PARTS, CheckLine, FiniteElementLine
from beamhole.studies.check.run import CheckRun, HoleCheck, worst_first
from beamhole.studies.check.wording import PARTS, buckling_name, buckling_sentence, line_name
from beamhole.studies.models import BARS, deciding_model, deciding_value
from beamhole.studies.plane_limits import holes_text, plane_limits
from beamhole.studies.unseen import unseen_by_methods
from beamhole.studies.verify.run import Comparison

_WITH_THE_SHELL = (
    "Loads are service loads. Not checked: bearing under loads, deflection, fatigue and welds."
)
_WITHOUT_THE_SHELL = (
    BRACING,
    "Loads are service loads. Not checked: lateral-torsional and flange buckling, the buckling of "
    "a tee, bearing under loads, deflection, fatigue and welds.",
)
_MOST_JUDGED = 3
_STRONGEST_STEEL = 180  # ksi
_NEAR_IN_FLANGES = 0.8  # of the allowable; a solid's flange stress has been a quarter higher
_DOUBTFUL = 0.5  # from this utilisation, a flag on the buckling formula could change the verdict
_INTERACTS = 0.4  # below this utilisation in buckling, a beam is stocky enough to reach yield
_SCOPE = (
    "This is the allowable-stress method of 1975, which forbids any local yield. For the ultimate "
    "load, which may be far higher, run `collapse --shell`."
)


def _solved_lines(check: HoleCheck) -> list[CheckLine | FiniteElementLine]:
    return [*(line for line in check.lines if line.fe), *check.fe_lines]


def worst_solved_line(check: HoleCheck) -> CheckLine | FiniteElementLine:
    return max(_solved_lines(check), key=lambda line: deciding_value(line.fe).utilisation or 0)


def _has_the_shell(checked: CheckRun) -> bool:
    """A load of nothing needs no shell."""
    was_run = [each for each in checked.lowest if each.row or each.failure]
    return bool(was_run) and all(each.trusted for each in was_run)


def assumptions(checked: CheckRun) -> tuple[str, ...]:
    if not _has_the_shell(checked):
        return _WITHOUT_THE_SHELL
    return _WITH_THE_SHELL, bracing_for_buckling(checked.elastic.beam, checked.elastic.loadings[0])


def _buckling_governs(check: HoleCheck) -> BucklingCheck | None:
    """The check by the shell, if it is the worst of those by finite elements."""
    buckling = check.buckling
    return buckling if buckling and buckling.utilisation == check.fe_utilisation else None


def worst_by_finite_elements(check: HoleCheck) -> tuple[str, float | None]:
    """The part with the greatest utilisation by finite elements, and that utilisation's error."""
    if check.fe_utilisation is None:
        return "edge", None
    if buckling := _buckling_governs(check):
        return "buckling", buckling.error
    line = worst_solved_line(check)
    return line.part, deciding_value(line.fe).error


def what_governs(run: Comparison, check: HoleCheck) -> str:
    if check.fe_utilisation is None:
        return "sharp corners, where the stress is unbounded"
    if check.fe_utilisation > check.utilisation:
        if buckling := _buckling_governs(check):
            return f"{buckling_name(run, buckling)}, by the shell"
        return f"{PARTS[worst_solved_line(check).part]}, by finite elements"
    return f"{line_name(run, check.lines[check.governing])}, by formula"


def _by_formulas(run: Comparison, check: HoleCheck) -> str:
    line = check.lines[check.governing]
    name = line_name(run, line) + (", flagged" if line.flags else "")
    if not has_edge_formula(run.beam.holes[check.hole]):
        name += "; none of them covers the edge or the flanges of this opening"
    return f"utilisation {utilisation_text(check.utilisation)} ({name})"


def _by_finite_elements(run: Comparison, check: HoleCheck) -> str:
    lines = _solved_lines(check)
    edge = next(line.fe[run.deciding] for line in lines if line.part == "edge")
    if edge.stress is None:
        return "the stress at the sharp corners is unbounded"
    if buckling := _buckling_governs(check):
        text = f"utilisation {utilisation_text(buckling.utilisation)} (buckling, shell)"
        if not buckling.passes and buckling.utilisation <= 1:
            text += ", which is within its error of 1"
        return text if edge.converged else f"{text}, and the edge is NOT CONVERGED"
    worst = worst_solved_line(check)
    model = deciding_model(worst.fe)
    text = f"utilisation {utilisation_text(check.fe_utilisation)} ({PARTS[worst.part]}, {model})"
    if check.passes_by_fe and BARS.name in run.solved:
        with_bars = max(
            line.fe[BARS.name].utilisation or 0 for line in lines if BARS.name in line.fe
        )
        if with_bars > 1:
            text += f"; the bars model, which errs high, gives {utilisation_text(with_bars)}"
    return text if edge.converged else f"{text}, NOT CONVERGED"


def judgement(run: Comparison, check: HoleCheck) -> Finding:
    theory, fe = _by_formulas(run, check), _by_finite_elements(run, check)
    if check.passes:
        text = f"PASSES. By the formulas: {theory}. By finite elements: {fe}."
    elif check.passes_by_theory:
        text = f"FAILS. The formulas pass it, with {theory}, but the finite elements do not: {fe}."
    elif check.passes_by_fe and check.lines[check.governing].part in BUCKLING_PARTS:
        text = f"FAILS by the formulas: {theory}. The finite elements cannot see buckling: {fe}."
    elif check.passes_by_fe:
        text = f"FAILS by the formulas: {theory}. The finite elements pass it: {fe}."
    else:
        text = f"FAILS by the formulas: {theory}. It fails by finite elements too: {fe}."
    text = f"{capital(place_text(run, check.hole, check.load) or 'the hole')} {text}"
    figures = {"utilisation": check.utilisation, "fe_utilisation": check.fe_utilisation}
    return outcome("check", check.passes, text, hole=check.hole, load=check.load, **figures)


def _answer(checked: CheckRun, worst: HoleCheck) -> Finding:
    run, checks = checked.elastic, checked.checks
    greatest = max(worst.utilisation, worst.fe_utilisation or 0)
    text = "PASSES" if worst.passes else "FAILS"
    if worst.fe_utilisation is not None:
        text += f", with a utilisation of {utilisation_text(greatest)}"
        solved = [deciding_value(line.fe) for line in _solved_lines(worst)]
        if not worst.passes and greatest <= 1 and not all(fe.converged for fe in solved):
            text += " that is NOT CONVERGED"
        elif not worst.passes and greatest <= 1:
            model = "shell" if _buckling_governs(worst) else "solid"
            text += f" that is within the {model}'s error of 1"
    text += f". What governs: {what_governs(run, worst)}"
    failed = sum(not check.passes for check in checks)
    if len(checks) > 1:
        is_of_the_hole = not _buckling_governs(worst) or worst.utilisation == greatest
        text += f", at hole {worst.hole}" if is_of_the_hole else ","
        text += f" under load {worst.load}"
        text += f". {failed} of {len(checks)} checks fail"
    if failed and all(check.passes_by_theory for check in checks):
        text += ". The formulas alone would pass it"
    answer = outcome("checks", not failed, f"{text}.", failed=failed, utilisation=greatest)
    if failed:
        return answer
    if any(material_doubts(run.beam.material, run.units)) or any(_high_allowables(checked)):
        doubt = "It may fail even so, as the steel's figures seem to be in another unit."
    elif _interaction(checked):
        doubt = "It may be unsafe even so, as it nears yield and buckling together."
    elif any(finding.code == "pass_in_doubt" for finding in _plane_doubts(checked)):
        doubt = "It may fail even so, as the plane model's peak can be too low here."
    else:
        return answer
    return replace(answer, severity=Severity.CAUTION, text=f"{answer.text} {doubt}")


def _limits_of_largest(run: Comparison, place: int, hole: Hole) -> Iterator[Finding]:
    """The largest hole may come near the fillets, where the hole that was given does not."""
    holes = [*run.beam.holes[:place], hole, *run.beam.holes[place + 1 :]]
    as_given = plane_limits(run.beam, run.solved)
    for finding in plane_limits(replace(run.beam, holes=holes), run.solved):
        if finding not in as_given:
            yield replace(finding, text=f"with that largest hole, {finding.text}")


def _largest(checked: CheckRun) -> Iterator[Finding]:
    if checked.largest:
        place, hole = checked.largest
        text = f"No size of hole passes in place of hole {place}."
        if hole:
            text = f"The largest hole that passes in place of hole {place} is {hole_text(hole)}."
            if hole.height_key not in hole.__dataclass_fields__:
                text += " It is scaled about its centre, and the JSON has its corners."
        yield note("largest_hole", text, hole=place)
        if hole:
            yield from _limits_of_largest(checked.elastic, place, hole)


def _without_edge_formula(beam: Beam) -> Iterator[Finding]:
    if holes := tuple(i for i, hole in enumerate(beam.holes) if not has_edge_formula(hole)):
        text = (
            f"no formula covers the edge or the flanges at {holes_text(holes)}, so only the finite "
            "elements check them."
        )
        yield warning("no_edge_formula", text, holes=holes)


def _edge_utilisation(run: Comparison, check: HoleCheck) -> float:
    edge = next(line for line in _solved_lines(check) if line.part == "edge")
    return edge.fe[run.deciding].utilisation or 0.0


def _plane_doubts(checked: CheckRun) -> Iterator[Finding]:
    """Where a plane model is low, and whether that could turn a pass into a failure."""
    run = checked.elastic
    for limit in plane_limits(run.beam, run.solved):
        yield limit
        passing = [c for c in checked.checks if c.passes and c.hole in limit.figures["holes"]]
        if not passing:
            continue
        worst = max(passing, key=partial(_edge_utilisation, run))
        raised = _edge_utilisation(run, worst) / (1 - limit.figures["too_low"])
        if raised > 1:
            place = place_text(run, worst.hole, worst.load) or "the hole"
            text = (
                f"the pass of {place} is in doubt. If its peak "
                f"is that much too low, its utilisation is {utilisation_text(raised)}."
            )
            yield warning("pass_in_doubt", text, hole=worst.hole, utilisation=raised)


def _flange_doubts(checked: CheckRun) -> Iterator[Finding]:
    """A plane model's flange stress is a mean across the flange's width."""
    lines = [line for check in checked.checks if check.passes for line in _solved_lines(check)]
    in_flanges = [
        deciding_value(line.fe).utilisation or 0 for line in lines if line.part == "flange"
    ]
    greatest = max(in_flanges, default=0)
    if greatest > _NEAR_IN_FLANGES and not checked.elastic.has_solid:
        text = (
            f"the flanges' utilisation of {utilisation_text(greatest)} is a mean across their "
            "width. Where a tee bends, the stress above the web is greater; --solid gives that."
        )
        yield warning("mean_flange_stress", text, utilisation=greatest)


def _interaction(checked: CheckRun) -> list[Finding]:
    """A beam that nears yield and buckling together fails before either, as Rankine found."""
    for check in worst_first(checked.checks):
        buckling = check.buckling
        if not check.passes or not buckling or buckling.utilisation < _INTERACTS:
            continue
        if math.hypot(buckling.utilisation, check.utilisation) > 1:
            text = (
                f"under load {check.load} the beam nears yield and buckling together, and so may "
                "have far less margin than either shows. `collapse --shell` gives its real one."
            )
            return [warning("buckling_near", text, load=check.load)]
    return []


def _buckling_note(checked: CheckRun) -> Iterator[Finding]:
    by_load = {check.load: check.buckling for check in checked.checks if check.buckling}
    if by_load:
        load = min(by_load, key=lambda load: by_load[load].factor)
        name = f"load {load}" if len(checked.lowest) > 1 else "its load"
        text = buckling_sentence(checked.elastic, by_load[load], name)
        yield note("buckling", text, load=load, factor=by_load[load].factor)


def _buckling_doubts(checked: CheckRun) -> Iterator[Finding]:
    beam = checked.elastic.beam
    if known_modulus(beam.material, beam.units) is None:
        yield BUCKLING_NOT_CHECKED
    for load, lowest in enumerate(checked.lowest):
        yield from doubts(lowest, load)
    yield from _interaction(checked)
    passing = (check for check in checked.checks if check.passes and not check.buckling)
    lines = [line for check in passing for line in check.lines if line.part in BUCKLING_PARTS]
    worst = max((line for line in lines if line.flags), key=lambda x: x.utilisation, default=None)
    if worst and worst.utilisation > _DOUBTFUL:
        text = (
            f"the web is at {worst.utilisation:.2f} of its buckling load, by a formula that is "
            f"flagged ({'; '.join(worst.flags)})."
        )
        yield warning("buckling_doubtful", text, utilisation=worst.utilisation)


def _high_allowables(checked: CheckRun) -> Iterator[Finding]:
    """One that is past yield is most likely in another unit."""
    beam, allowed = checked.elastic.beam, checked.allowed
    material, ksi = beam.steel, checked.elastic.units.ksi
    given = [fy for fy in (material.fy, material.fy_web, material.fy_flange) if fy]
    strongest = max(given, default=(ksi or math.inf) * _STRONGEST_STEEL)
    limits = {"fb": (allowed.flange, strongest), "fv": (allowed.shear, strongest / math.sqrt(3))}
    for name, (value, limit) in limits.items():
        if value > limit:
            text = (
                f"{name} = {value:g} is past the steel's yield, {limit:.4g}: are the units mixed?"
            )
            yield warning("allowable_past_yield", text, allowable=value, limit=limit)


def verdict(checked: CheckRun) -> Iterator[Finding]:
    """The findings of a check. After the answer come the worst checks that fail, or else the one
    that comes nearest."""
    ranked = worst_first(checked.checks)
    yield _answer(checked, ranked[0])
    yield note("scope", _SCOPE)
    for check in [each for each in ranked if not each.passes][:_MOST_JUDGED] or ranked[:1]:
        yield replace(judgement(checked.elastic, check), severity=Severity.NOTE)
    yield from _buckling_note(checked)
    yield from _largest(checked)
    yield from _high_allowables(checked)
    yield from _buckling_doubts(checked)
    beam = checked.elastic.beam
    yield from _without_edge_formula(beam)
    yield from _plane_doubts(checked)
    yield from _flange_doubts(checked)
    yield from unseen_by_methods(beam, checked.elastic.loadings[0])
    yield from blind_spots(beam, checked.elastic.loadings, has_buckled=_has_the_shell(checked))
    yield from (note("assumption", text) for text in assumptions(checked))
