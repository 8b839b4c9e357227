"""A hand formula for the collapse load of a cellular beam. It is a fit to our own shell.

The load is the lesser of two checks. A web post yields in horizontal shear, with a reduction for
buckling, while the load on the top flange compresses it as a strut. At an opening, the tees' shear
and Vierendeel bending interact with the beam's bending.
examples/studies/strength_formula.py has the same formula in the form that `calibrate` fits.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from beamhole.analytic import scope, sources
from beamhole.analytic.design_checks import (
    Check,
    cubic_interaction,
    factor_name,
    given,
    steps_of,
    weakest,
)
from beamhole.analytic.design_posts import RowPost, in_one_row, narrow_posts, span_of
from beamhole.analytic.design_tees import lever_arm, tees_beside
from beamhole.analytic.scope import outside
from beamhole.model.holes import Hole
from beamhole.model.loads import Load
from beamhole.model.material import modulus, yield_stress
from beamhole.model.method import AT_OPENINGS, Context, Estimate, Extras, Method
from beamhole.model.section import Section
from beamhole.model.span import Span
from beamhole.model.units import unit_system
from beamhole.model.working import Step


class Coefficients(NamedTuple):
    """With η = s_o/D and ζ = s/D, where s is a tee's depth, a web post has
    k = k0 η^k1 ζ^k2 (t_f/t_w)^k3, λ = l0 η^l1 ζ^l2 (D/t_w) √(f_y/E), and χ = (1 + λ^n)^(−1/n).
    As a strut, the web has the effective length c d. A tee bends over the length a D, and its shear
    area is v s t_w."""

    k0: float
    k1: float
    k2: float
    k3: float
    l0: float
    l1: float
    l2: float
    n: float
    c: float
    a: float
    v: float


FIT = Coefficients(
    k0=1.586,
    k1=-0.086,
    k2=0.392,
    k3=0.156,
    l0=1.035,
    l1=0.218,
    l2=0.213,
    n=3.62,
    c=0.883,
    a=0.24,
    v=1.44,
)
MARGIN = 0.97
"""The best fit is multiplied by this, so that the formula is a little below the shell on
average."""
RANGES = {
    "D/d": (0.5, 0.8),
    "p/D": (1.1, 1.6),
    "d/t_w": (35, 95),
    "b/d": (0.25, 0.45),
    "t_f/t_w": (1.3, 2.4),
    "b/t_f": (0, 18),
    "f_y in MPa": (235, 460),
    "E in GPa": (195, 210),
    "L/d": (7.3, 12.7),
    "the end post, in diameters,": (0.5, 1.0),
}
_MARK = "our own fit"
_SOURCE = "our fit to the shell"


def _interaction(mode: str, steps: list[Step], *pairs: tuple[Step, Step]) -> Check:
    """The check of two actions, each paired with its resistance, by the sum of their cubes."""
    utilisations = [action.value / resistance.value for action, resistance in pairs]
    if not any(utilisations):
        return Check(mode, math.inf, _MARK, ())
    factor = MARGIN * cubic_interaction(*utilisations)
    cubes = " + ".join(f"({{{action.symbol}}} / {{{limit.symbol}}})³" for action, limit in pairs)
    numbers = {step.symbol: step.value for pair in pairs for step in pair}
    template = f"{MARGIN} × ({cubes})^(−1/3)"
    last = Step.of(factor_name(mode), template, factor, "", _SOURCE, **numbers)
    return Check(mode, factor, _MARK, [*(action for action, _ in pairs), *steps, last])


def _web_post(
    section: Section, diameter: float, post: RowPost, uniform_load: float, context: Context
) -> Check:
    d, _, t_f, t_w = section.sizes
    fy, young = yield_stress(context.material, "web"), modulus(context.material, context.units)
    eta, zeta = post.width / diameter, (d - diameter) / (2 * diameter)
    k = FIT.k0 * eta**FIT.k1 * zeta**FIT.k2 * (t_f / t_w) ** FIT.k3
    slenderness = FIT.l0 * eta**FIT.l1 * zeta**FIT.l2 * diameter / t_w * math.sqrt(fy / young)
    chi = (1 + slenderness**FIT.n) ** (-1 / FIT.n)
    in_shear = chi * k * post.width * t_w * fy / math.sqrt(3)
    as_strut = math.pi**2 * young * t_w**3 / (12 * (FIT.c * d) ** 2)

    numbers = {"D": diameter, "d": d, "t_f": t_f, "t_w": t_w, "f_y": fy, "E": young}
    lines = [
        ("η", "{s_o} / {D}", eta, ""),
        ("ζ", "({d} - {D}) / (2 × {D})", zeta, ""),
        ("k", f"{FIT.k0} × {{η}}^{FIT.k1} × {{ζ}}^{FIT.k2} × ({{t_f}} / {{t_w}})^{FIT.k3}", k, ""),
        (
            "λ",
            f"{FIT.l0} × {{η}}^{FIT.l1} × {{ζ}}^{FIT.l2} × ({{D}} / {{t_w}}) × √({{f_y}} / {{E}})",
            slenderness,
            "",
        ),
        ("χ", f"(1 + {{λ}}^{FIT.n})^(-1 / {FIT.n})", chi, ""),
        ("V_hR", "{χ} × {k} × {s_o} × {t_w} × {f_y} / √3", in_shear, "force"),
        ("w_cr", f"π² × {{E}} × {{t_w}}³ / (12 × ({FIT.c} × {{d}})²)", as_strut, "line_load"),
    ]
    steps = steps_of(lines, _SOURCE, numbers | {"s_o": post.width})
    actions = post.horizontal_shear(""), given("w", uniform_load, "line_load")
    return _interaction("web_post", steps, *zip(actions, steps[-2:], strict=True))


def _opening(section: Section, hole: Hole, load: Load, context: Context) -> Check:
    """A hybrid beam's tees are taken to be of the weaker steel."""
    d, _, _, t_w = section.sizes
    tees, diameter = tees_beside(section, hole), 2 * hole.outline.half_height
    fy = min(yield_stress(context.material, part) for part in ("web", "flange"))
    area, plastic_modulus, arm = tees[0].area, tees[0].plastic_modulus, lever_arm(section, tees)
    of_hinges = 4 * plastic_modulus * fy / (FIT.a * diameter)
    of_stems = FIT.v * (d - diameter) * t_w * fy / math.sqrt(3)
    in_shear, in_bending = 1 / math.hypot(1 / of_hinges, 1 / of_stems), area * fy * arm

    numbers = {"W_T": plastic_modulus, "A_T": area, "z": arm, "f_y": fy}
    lines = [
        ("V_m", f"4 × {{W_T}} × {{f_y}} / ({FIT.a} × {{D}})", of_hinges, "force"),
        ("V_s", f"{FIT.v} × ({{d}} - {{D}}) × {{t_w}} × {{f_y}} / √3", of_stems, "force"),
        ("V_o", "1 / √(1 / {V_m}² + 1 / {V_s}²)", in_shear, "force"),
        ("M_o", "{A_T} × {f_y} × {z}", in_bending, "moment"),
    ]
    steps = steps_of(lines, _SOURCE, numbers | {"D": diameter, "d": d, "t_w": t_w})
    actions = given("V", load.shear, "force"), given("M", load.moment, "moment")
    is_in_shear = abs(load.shear) / in_shear > abs(load.moment) / in_bending
    mode = "vierendeel" if is_in_shear else "bending"
    return _interaction(mode, steps, *zip(actions, steps[-2:], strict=True))


def _unlike_the_study(span: Span | None, web_thickness: float) -> Iterator[str]:
    is_uniform = span and not (span.point_loads or span.line_loads or any(span.end_moments))
    if not (span and span.is_simple and is_uniform and span.uniform_load > 0):
        yield "outside its range: it is for a simple span under a downward uniform load alone"
    if span and span.braces is not None:
        yield "outside its range: it is for a top flange that is braced all along"
    if span and not all(support.stiffener for support in span.each_support):
        yield "outside its range: it is for supports that have stiffeners"
    if span and (span.stiffener_thickness or math.inf) < web_thickness:
        yield "outside its range: it is for stiffeners that are no thinner than the web"
    if span and span.imperfection is not None:
        yield "outside its range: it is for the default imperfections"


def _flags(
    section: Section, hole: Hole, posts: list[RowPost], span: Span | None, context: Context
) -> Iterator[str]:
    (d, b, t_f, t_w), diameter = section.sizes, 2 * hole.outline.half_height
    fy = yield_stress(context.material, "web")
    values = [("D/d", diameter / d), *(("p/D", post.pitch / diameter) for post in posts)]
    values += [("d/t_w", d / t_w), ("b/d", b / d), ("t_f/t_w", t_f / t_w), ("b/t_f", b / t_f)]
    young = modulus(context.material, context.units)
    megapascal = unit_system(context.units).megapascal
    values += [("f_y in MPa", fy / megapascal), ("E in GPa", young / megapascal / 1000)]
    if span:
        to_ends = [min(each.x, span.length - each.x) for each in (hole, *context.neighbours)]
        values += [("L/d", span.length / d)]
        values += [("the end post, in diameters,", min(to_ends) / diameter - 0.5)]
    for name, value in values:
        yield from outside(name, value, *RANGES[name])
    yield from _unlike_the_study(span, t_w)
    if fy != yield_stress(context.material, "flange"):
        yield "outside its range: it is for a web and flanges of one steel"
    if context.material.residual_stress:
        yield "outside its range: it is for steel without residual stress"
    if section.root_radius:
        yield "it was fitted without root fillets"


def estimate(section: Section, hole: Hole, load: Load, context: Context) -> Estimate:
    posts, diameter = narrow_posts(section, hole, load, context), 2 * hole.outline.half_height
    span = span_of(hole, load, context)
    uniform_load = max(span.uniform_load, 0) if span else 0
    checks = [_web_post(section, diameter, post, uniform_load, context) for post in posts]
    checks.append(_opening(section, hole, load, context))
    flags = _flags(section, hole, posts, span, context)
    return weakest(checks, flags, context)


def _applies(section: Section, hole: Hole, load: Load, context: Context) -> bool | str:
    return scope.all_of(
        scope.without_axial_force(load),
        scope.row_of_circles(hole, narrow_posts(section, hole, load, context)),
        scope.without_ring(hole),
        not hole.eccentricity or "for holes at mid-depth only",
        scope.equal_flanges(section),
        in_one_row(hole, context),
        scope.with_units(context.units),
    )


METHOD = Method(
    "fitted_strength",
    estimate,
    title="the fitted strength formula",
    source=sources.FITTED_STRENGTH,
    predicts="load_factor",
    applies=_applies,
    extras=Extras(
        "fitted strength",
        covers=AT_OPENINGS,
        omits="the end posts, lateral-torsional buckling and any partial factor",
        is_fit=True,
    ),
)
