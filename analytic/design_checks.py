"""What today's design methods share: each makes several checks, and the weakest governs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from beamhole.model.method import Context, Estimate
from beamhole.model.units import unit_system
from beamhole.model.working import Step, written

CURVES = {"a": 0.21, "b": 0.34, "c": 0.49}
"""α of EN 1993-1-1's buckling curves."""
Line = tuple[str, str, float, str]
"""A line of the working: its symbol, its formula's template, its value, and its quantity."""


class Check(NamedTuple):
    """The load `factor` at which one `mode` of failure is reached, with its working."""

    mode: str
    factor: float
    confirmed_by: str
    steps: Sequence[Step]


def cite(work: str, mark: str, choice: str = "") -> str:
    """A step's source: how far it is confirmed, and our choice where the sources differ."""
    return f"{work} ({mark}; {choice})" if choice else f"{work} ({mark})"


def given(symbol: str, value: float, quantity: str, source: str = "") -> Step:
    """The magnitude of an action."""
    return Step(
        symbol, "from statics", written("{value}", value=abs(value)), abs(value), quantity, source
    )


def steps_of(lines: Sequence[Line], source: str, numbers: Mapping[str, float]) -> list[Step]:
    """A line's template may use the `numbers`, and the value of any line."""
    known = {**numbers, **{symbol: value for symbol, _, value, _ in lines}}
    return [
        Step.of(symbol, template.replace("-", "−"), value, quantity, source, **known)
        for symbol, template, value, quantity in lines
    ]


def factor_name(mode: str) -> str:
    return f"factor, {mode.replace('_', ' ')}"


def linear_check(
    mode: str, mark: str, action: Step, resistance: Step, before: Sequence[Step] = ()
) -> Check:
    """A check for an action that rises with the load, against a resistance that stays as it is."""
    if not action.value:
        return Check(mode, math.inf, mark, ())
    factor = resistance.value / action.value
    numbers = written("{resistance} / {action}", resistance=resistance.value, action=action.value)
    ratio = Step(factor_name(mode), f"{resistance.symbol} / {action.symbol}", numbers, factor)
    return Check(mode, factor, mark, [*before, action, resistance, ratio])


def cubic_interaction(m: float, v: float) -> float:
    """The factor on two utilisations at which the sum of their cubes is 1."""
    larger = max(m, v)  # taken out first, so that no cube overflows
    return ((m / larger) ** 3 + (v / larger) ** 3) ** (-1 / 3) / larger


def weakest(checks: Iterable[Check], flags: Iterable[str], context: Context) -> Estimate:
    """The check with the least load factor. Of two checks of one mode, such as of the posts on each
    side, the working has the weaker."""
    by_mode: dict[str, Check] = {}
    for check in checks:
        if check.mode not in by_mode or check.factor < by_mode[check.mode].factor:
            by_mode[check.mode] = check
    least = min(by_mode.values(), key=lambda check: check.factor)
    steps = [*dict.fromkeys(step for check in by_mode.values() for step in check.steps)]
    factors = [f"{check.factor:.5g}" for check in by_mode.values() if check.steps]
    if len(factors) > 1:
        steps.append(Step("load factor", "the least", f"min({', '.join(factors)})", least.factor))
    return Estimate(
        least.factor,
        mode=least.mode,
        flags=[*dict.fromkeys(flags)],
        working=[step.line(unit_system(context.units)) for step in steps],
        confirmed_by=least.confirmed_by,
    )


def buckling_reduction(slenderness: float, curve: str, source: str) -> list[Step]:
    """EN 1993-1-1's Φ, and then its χ."""
    alpha = CURVES[curve]
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    chi = min(1.0, 1 / (phi + math.sqrt(phi**2 - slenderness**2)))
    numbers = {"α": alpha, "λ": slenderness, "Φ": phi}
    return [
        Step.of("Φ", "(1 + {α} × ({λ} − 0.2) + {λ}²) / 2", phi, "", source, **numbers),
        Step.of("χ", "min(1, 1 / ({Φ} + √({Φ}² − {λ}²)))", chi, "", "", **numbers),
    ]
