"""EN 1993-1-13:2024, as far as we could find it: SCI P355, with another curve and one more
check."""

import math
from collections.abc import Iterator

from beamhole.analytic import sci_p355, sources
from beamhole.analytic.design_checks import (
    Check,
    buckling_reduction,
    cite,
    factor_name,
    weakest,
)
from beamhole.analytic.design_posts import posts_beside, span_of
from beamhole.analytic.design_tees import tees_beside
from beamhole.analytic.p355_checks import checks, tee_force
from beamhole.analytic.p355_opening import Opening
from beamhole.analytic.scope import is_over, over
from beamhole.analytic.sources import ONE, UNCONFIRMED
from beamhole.model.holes import Hole
from beamhole.model.loads import Load
from beamhole.model.method import AT_OPENINGS, Context, Estimate, Extras, Method
from beamhole.model.section import Section
from beamhole.model.span import Span
from beamhole.model.working import Step

_CODE = "EN 1993-1-13"
_CURVE_A = cite(_CODE, ONE, f"curve a; that it keeps P355's cap on λ is {UNCONFIRMED}")
_AS_P355 = "its own rules for this shape of opening were not found, so those of SCI P355 are used"
_NARROW_END = (
    "its check of a narrow web at the support was not found, so that web may fail at a lower load"
)
_STRONG_STEEL = "its scope of steel grades was not found, and our one source stops at S460"
_IF_UNSAFE = (
    "Its check of a web post rests on buckling curve a, which we have from one second-hand source. "
    "For very narrow posts, our shell without hardening is 20% to 30% below one Abaqus study."
)


def _tee_buckling(opening: Opening, span: Span | None) -> Iterator[Check]:
    """The compression tee of a long opening, as a column that also bends."""
    if not opening.load.moment:
        return
    place = 0 if opening.load.moment > 0 else 1
    tee, fy = tees_beside(opening.section, opening.hole)[place], opening.fy_of_tees
    length, shear = opening.equivalent_length, abs(opening.load.shear)
    radius, limit = math.sqrt(tee.inertia / tee.area), math.pi * math.sqrt(opening.modulus / fy)
    slenderness = opening.length / 2 / (radius * limit)
    phi, chi = buckling_reduction(slenderness, "c", cite(_CODE, ONE, "curve c"))
    inertia = sum(each.inertia for each in opening.equivalent_tees)
    sway, force = shear * length**3 / (12 * opening.modulus * inertia), tee_force(opening)
    line_load = abs(span.line_load_at(opening.hole.x)) if span and place == 0 else 0.0
    tee_shear = shear * opening.shear_shares[place]
    strut, moment = chi.value * tee.area * fy, opening.tee_moment(tee)

    # The interaction is a × factor + b × factor², as N and δ both rise with the load.
    a = force / strut + (0.2 * tee_shear * length + line_load * opening.length**2 / 12) / moment
    b = 0.4 * force * sway / moment
    factor = 2 / (a + math.sqrt(a**2 + 4 * b))
    numbers = {"a_o": opening.length, "l_e": length, "i": radius, "λ_1": limit, "q": line_load}
    numbers |= {
        "N": force,
        "N_b": strut,
        "V_t": tee_shear,
        "δ": sway,
        "M_T": moment,
        "a": a,
        "b": b,
    }
    source = cite(_CODE, ONE, "δ is under the whole load, as we know no service load")
    of_a = "{N} / {N_b} + (0.2 × {V_t} × {l_e} + {q} × {a_o}² / 12) / {M_T}"
    steps = [
        Step.of("λ", "{a_o} / (2 × {i} × {λ_1})", slenderness, "", "", **numbers),
        phi,
        chi,
        Step.of("a", of_a, a, "", cite(_CODE, ONE), **numbers),
        Step.of("b", "0.4 × {N} × {δ} / {M_T}", b, "", source, **numbers),
        Step.of(
            factor_name("tee_buckling"), "2 / ({a} + √({a}² + 4 × {b}))", factor, "", "", **numbers
        ),
    ]
    yield Check("tee_buckling", factor, ONE, steps)


def estimate(section: Section, hole: Hole, load: Load, context: Context) -> Estimate:
    opening, span = Opening.of(section, hole, load, context), span_of(hole, load, context)
    posts = posts_beside(section, hole, load, context)
    slenderness = section.web_depth / section.web_thickness
    flags = [*over("(d - 2t_f)/t_w", slenderness, 121 * opening.epsilon)]
    flags += sci_p355.opening_flags(opening, span)
    if is_over(max(opening.fy) / opening.mpa, sci_p355.STRONGEST):
        flags.append(_STRONG_STEEL)
    if opening.is_circle:
        # The data set applies the code to end posts of 0.075 D, so P355's limit is not the code's.
        if any(sci_p355.end_post_flags(opening, span)):
            flags.append(_NARROW_END)
        flags += sci_p355.post_flags(opening, posts, 0.1 * opening.height)
        found = checks(opening, posts, "a", _CURVE_A)
    else:
        flags += [
            *sci_p355.end_post_flags(opening, span),
            *sci_p355.post_flags(opening, posts, sci_p355.least_post(opening, span)),
            _AS_P355,
        ]
        found = [*checks(opening, posts, "c", sci_p355.CURVE_C), *_tee_buckling(opening, span)]
    # Only one source shows that the code has these checks, however many have them for the guide.
    return weakest([check._replace(confirmed_by=ONE) for check in found], flags, context)


METHOD = Method(
    "en_1993_1_13",
    estimate,
    title=_CODE,
    source=sources.EN_1993_1_13,
    predicts="load_factor",
    applies=sci_p355.applies,
    extras=Extras(
        covers=AT_OPENINGS,
        omits="shear buckling of the web, the end post's strength, and its radial method",
        if_unsafe=_IF_UNSAFE,
    ),
)
