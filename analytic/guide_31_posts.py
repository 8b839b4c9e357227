"""The moment at which a web post buckles, by the two rules of AISC Design Guide 31."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamhole.analytic.design_checks import cite, steps_of
from beamhole.analytic.scope import outside, over
from beamhole.analytic.sources import ONE, TWO
from beamhole.model.holes import Circle, Hexagon
from beamhole.model.section import Section
from beamhole.model.working import Step

GUIDE = "Design Guide 31"
_SLENDERNESSES, _ANGLES, _CAPS = (10, 20, 30), (45, 60), (0.26, 0.493)


class PostRule(NamedTuple):
    """V_h times the `lever` may reach the value of the last of the `steps`."""

    lever: float
    steps: list[Step]
    confirmed_by: str
    flags: list[str]


def cellular(section: Section, hole: Circle, width: float, fy: float) -> PostRule:
    """Ward (1990). The bracket is a small difference, so its coefficients must not be rounded."""
    diameter, t_w = hole.diameter, section.web_thickness
    u, n = diameter / t_w, 1 + width / diameter
    c1 = 5.097 + 0.1464 * u - 0.00174 * u**2
    c2 = 1.441 + 0.0625 * u - 0.000683 * u**2
    c3 = 3.645 + 0.0853 * u - 0.00108 * u**2
    elastic = fy * t_w * (width + 0.564 * diameter) ** 2 / 6
    numbers = {"u": u, "n": n, "D": diameter, "F_y": fy, "t_w": t_w, "s_o": width}
    lines = [
        ("C1", "5.097 + 0.1464 × {u} − 0.00174 × {u}²", c1, ""),
        ("C2", "1.441 + 0.0625 × {u} − 0.000683 × {u}²", c2, ""),
        ("C3", "3.645 + 0.0853 × {u} − 0.00108 × {u}²", c3, ""),
        ("M_e", "{F_y} × {t_w} × ({s_o} + 0.564 × {D})² / 6", elastic, "moment"),
        (
            "M_allow",
            "{M_e} × ({C1} × {n} − {C2} × {n}² − {C3})",
            elastic * (c1 * n - c2 * n**2 - c3),
            "moment",
        ),
    ]
    source = cite(GUIDE, TWO, "u = D/t_w and n = p/D")
    steps = steps_of(lines, source, numbers)
    flags = [*outside("p/D", n, 1.08, 1.5), *outside("d/D", section.depth / diameter, 1.25, 1.75)]
    return PostRule(0.45 * diameter, steps, TWO, flags)


def buckling_shares(x: float) -> tuple[list[float], list[float]]:
    """M_ocr/M_p at 45° and at 60°, each for s_o/t_w of 10, 20 and 30. Here x = 2h/s_o."""
    at_45 = [
        0.351 - 0.051 * x + 0.0026 * x**2,
        3.276 - 1.208 * x + 0.154 * x**2 - 0.0067 * x**3,
        0.952 - 0.30 * x + 0.0319 * x**2 - 0.0011 * x**3,
    ]
    return at_45, [0.587 * 0.917**x, 1.96 * 0.699**x, 2.55 * 0.574**x]


def _castellated_flags(slenderness: float, angle: float, x: float) -> Iterator[str]:
    yield from outside("s_o/t_w", slenderness, 10, 30)
    yield from outside("θ in degrees", angle, 43, 62)
    yield from over("2h/s_o, at which the guide's cubics vanish,", x, 8)


def castellated(section: Section, hole: Hexagon, width: float, fy: float) -> PostRule:
    """Aglan and Redwood (1974). No post is given more than the stockiest of their curves."""
    t_w, rise, run = section.web_thickness, hole.height / 2, (hole.length - hole.flat) / 2
    x, angle = 2 * rise / width, math.degrees(math.atan2(rise, run))
    by_angle = [
        min(float(np.interp(width / t_w, _SLENDERNESSES, shares)), shares[0], cap)
        for shares, cap in zip(buckling_shares(x), _CAPS, strict=True)
    ]
    share, plastic = (
        float(np.interp(angle, _ANGLES, by_angle)),
        fy * t_w * (width + 2 * run) ** 2 / 4,
    )
    numbers = {"F_y": fy, "t_w": t_w, "s_o": width, "c": run, "ρ": share, "M_p": plastic}
    source = cite(
        GUIDE, ONE, f"ρ is interpolated at s_o/t_w = {width / t_w:.3g} and θ = {angle:.3g}°"
    )
    steps = [
        Step.of(
            "M_p",
            "{F_y} × {t_w} × ({s_o} + 2 × {c})² / 4",
            plastic,
            "moment",
            cite(GUIDE, TWO),
            **numbers,
        ),
        Step.of("M_ocr", "{ρ} × {M_p}", share * plastic, "moment", source, **numbers),
    ]
    return PostRule(rise, steps, ONE, [*_castellated_flags(width / t_w, angle, x)])
