"""The web-post model of Grilo, Fakury, Castro e Silva and Veríssimo (2018), for cellular beams.

The paper was not to hand, and all of this has one source: Aguiar's program.
"""

import math
from typing import NamedTuple

from beamhole.analytic import scope, sources
from beamhole.analytic.design_checks import cite, linear_check, steps_of, weakest
from beamhole.analytic.design_posts import RowPost, in_one_row, narrow_posts
from beamhole.analytic.scope import outside
from beamhole.analytic.sources import ONE
from beamhole.model.holes import Hole
from beamhole.model.loads import Load
from beamhole.model.material import known_modulus, modulus, yield_stress
from beamhole.model.method import Context, Estimate, Extras, Method
from beamhole.model.section import Section
from beamhole.model.working import Step

_NAME = "Grilo et al."
_SOURCE = cite(_NAME, ONE)


class Curve(NamedTuple):
    """χ is α / λ^β for a slender post. A stocky one has γ ψ^(λ^η), if the table has those."""

    alpha: float
    beta: float
    stocky: tuple[float, float, float] | None = None


CURVES = {  # by p/D, and then by D/d
    1.1: {
        0.5: Curve(0.759, 1.35, (1.15, 0.660, 3.5)),
        0.6: Curve(0.798, 1.42, (1.14, 0.700, 3.5)),
        0.7: Curve(0.849, 1.47, (1.08, 0.786, 4.5)),
        0.8: Curve(0.888, 1.46, (1.09, 0.815, 4.0)),
    },
    1.2: {
        0.5: Curve(0.730, 1.39, (1.42, 0.514, 2.1)),
        0.6: Curve(0.791, 1.42, (1.13, 0.700, 3.8)),
        0.7: Curve(0.844, 1.44, (1.11, 0.760, 3.9)),
        0.8: Curve(0.901, 1.42, (1.14, 0.790, 3.5)),
    },
    1.3: {
        0.5: Curve(0.780, 1.40, (1.16, 0.672, 3.5)),
        0.6: Curve(0.836, 1.40, (1.10, 0.760, 4.5)),
        0.7: Curve(0.903, 1.39, (1.15, 0.785, 4.0)),
        0.8: Curve(1.020, 1.42),
    },
    1.4: {
        0.5: Curve(0.840, 1.40, (1.26, 0.667, 2.7)),
        0.6: Curve(0.909, 1.36, (1.15, 0.790, 3.3)),
        0.7: Curve(0.980, 1.34, (1.12, 0.870, 3.0)),
        0.8: Curve(1.175, 1.42),
    },
    1.5: {
        0.5: Curve(0.916, 1.40, (1.09, 0.840, 5.0)),
        0.6: Curve(0.970, 1.31, (1.09, 0.890, 4.5)),
        0.7: Curve(1.130, 1.33),
        0.8: Curve(1.285, 1.36),
    },
}


def yield_steps(depth: float, diameter: float, pitch: float, t_w: float, fy: float) -> list[Step]:
    """The last is V_y, the shear along the post at which it yields in bending and shear."""
    n = pitch / diameter
    y = diameter / 2 * (0.445 * n**3 - 2.578 * n**2 + 4.770 * n - 2.475)
    width = pitch - math.sqrt(diameter**2 - 4 * y**2)
    of_m, m = "1.838 − 0.42 × {D} / {d} − {n} / 3", 1.838 - 0.42 * diameter / depth - n / 3
    if n < 1.2 * (1 - 1e-9):
        of_m, m = "1.198 − 0.42 × {D} / {d} + {n} / 5", 1.198 - 0.42 * diameter / depth + n / 5
    shear = m * fy * t_w * width**2 / math.sqrt(3 * width**2 + 16 * y**2)
    numbers = {"D": diameter, "d": depth, "p": pitch, "n": n, "f_y": fy, "t_w": t_w}
    lines = [
        ("y", "{D} / 2 × (0.445 × {n}³ − 2.578 × {n}² + 4.77 × {n} − 2.475)", y, "length"),
        ("b_y", "{p} − √({D}² − 4 × {y}²)", width, "length"),
        ("m", of_m, m, ""),
        ("V_y", "{m} × {f_y} × {t_w} × {b_y}² / √(3 × {b_y}² + 16 × {y}²)", shear, "force"),
    ]
    return steps_of(lines, _SOURCE, numbers)


def _nearest(keys: list[float], value: float) -> float:
    """Midway between two, it is the lower, whose post is the weaker."""
    return min(keys, key=lambda key: round(abs(key - value), 9))


def buckling_steps(
    depth: float, diameter: float, pitch: float, t_w: float, yield_strain: float
) -> list[Step]:
    """λ and χ. There are none for a stocky post that the table leaves out, as its tees fail
    first."""
    slenderness = math.sqrt(3 * (pitch**2 - diameter**2) * yield_strain) / (math.pi * t_w)
    row = _nearest(list(CURVES), pitch / diameter)
    column = _nearest(list(CURVES[row]), diameter / depth)
    alpha, beta, stocky = CURVES[row][column]
    numbers = {"p": pitch, "D": diameter, "ε_y": yield_strain, "t_w": t_w, "λ": slenderness}
    if slenderness >= 1:
        template, chi = "{α} / {λ}^{β}", alpha / slenderness**beta
        numbers |= {"α": alpha, "β": beta}
    elif stocky:
        gamma, psi, eta = stocky
        template, chi = "min(1, {γ} × {ψ}^({λ}^{η}))", min(1.0, gamma * psi ** (slenderness**eta))
        numbers |= {"γ": gamma, "ψ": psi, "η": eta}
    else:
        return []
    source = cite(_NAME, ONE, f"the nearest curve, for p/D = {row} and D/d = {column}")
    return [
        Step.of(
            "λ", "√(3 × ({p}² − {D}²) × {ε_y}) / (π × {t_w})", slenderness, "", _SOURCE, **numbers
        ),
        Step.of("χ", template, chi, "", source, **numbers),
    ]


def _buckling(section: Section, hole: Hole, post: RowPost, context: Context) -> list[Step]:
    strain = yield_stress(context.material, "web") / modulus(context.material, context.units)
    diameter = 2 * hole.outline.box.radius
    return buckling_steps(section.depth, diameter, post.pitch, section.web_thickness, strain)


def estimate(section: Section, hole: Hole, load: Load, context: Context) -> Estimate:
    d, diameter, t_w = section.depth, 2 * hole.outline.box.radius, section.web_thickness
    fy, checks = yield_stress(context.material, "web"), []
    flags: list[str] = []
    for post in narrow_posts(section, hole, load, context):
        if buckling := _buckling(section, hole, post, context):
            yielding = yield_steps(d, diameter, post.pitch, t_w, fy)
            chi, shear = buckling[-1].value, yielding[-1].value
            strength = Step.of(
                "V_Rk", "{χ} × {V_y}", chi * shear, "force", _SOURCE, χ=chi, V_y=shear
            )
            action, before = post.horizontal_shear(_SOURCE), [*yielding, *buckling]
            checks.append(linear_check("web_post_buckling", ONE, action, strength, before))
        slenderness = math.sqrt(3 * (post.pitch**2 - diameter**2)) / t_w
        flags += outside("p/D", post.pitch / diameter, 1.1, 1.5)
        flags += outside("D/d", diameter / d, 0.5, 0.8)
        flags += outside("√(3 (p² - D²))/t_w", slenderness, 10, 200)
    if hole.eccentricity or not section.has_equal_flanges:
        flags.append("outside its range: it is for equal tees")
    return weakest(checks, flags, context)


def _applies(section: Section, hole: Hole, load: Load, context: Context) -> bool | str:
    posts = narrow_posts(section, hole, load, context)
    answer = scope.all_of(
        scope.without_axial_force(load),
        scope.one_web(section),
        scope.row_of_circles(hole, posts),
        scope.without_ring(hole),
        in_one_row(hole, context),
        known_modulus(context.material, context.units) is not None or "for a known E only",
        any(post.shear for post in posts) or "its posts carry no shear",
    )
    if answer is True and not any(p.shear and _buckling(section, hole, p, context) for p in posts):
        return "it takes the tees to fail before so stocky a post"
    return answer


METHOD = Method(
    "grilo",
    estimate,
    title="Grilo's web-post model",
    source=sources.GRILO,
    predicts="load_factor",
    applies=_applies,
    extras=Extras("Grilo", covers=("web_post",), omits="everything but the posts between openings"),
)
