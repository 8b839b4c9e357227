"""The steps of a hand calculation, as a calculation sheet sets them out."""

from typing import NamedTuple

from beamhole.model.method import WorkingLine
from beamhole.model.units import Units


class Step(NamedTuple):
    """`numbers` is the formula with its numbers put in, and `value` is in consistent units.

    `quantity` is "length", "area", "inertia", "force", "line_load", "moment" or "stress", or "" for
    a ratio.
    """

    symbol: str
    formula: str
    numbers: str
    value: float
    quantity: str = ""
    source: str = ""

    @classmethod
    def of(
        cls, symbol: str, template: str, value: float, quantity: str, source: str, **numbers: float
    ) -> "Step":
        """A step from a template such as "{w} × {f_y} / √3", which gives the formula and its
        numbers."""
        formula = template.replace(" × ", " ").replace("{", "").replace("}", "")
        return cls(symbol, formula, written(template, **numbers), value, quantity, source)

    def line(self, units: Units) -> WorkingLine:
        result = f"{_figures(self.value)} {_consistent_unit(self.quantity, units)}".strip()
        return WorkingLine(self.symbol, self.formula, f"{self.numbers} = {result}", self.source)


def _consistent_unit(quantity: str, units: Units) -> str:
    if not quantity or not units.length:
        return ""
    length, force = units.length, units.force.replace("kN", "N")
    by_quantity = {
        "length": length,
        "area": f"{length}²",
        "inertia": f"{length}⁴",
        "force": force,
        "line_load": f"{force}/{length}",
        "moment": f"{force}·{length}",
        "stress": units.stress,
    }
    return by_quantity[quantity]


def _figures(value: float) -> str:
    """A number to five figures, with a large number written as engineers do: 218.76e6."""
    rounded = float(f"{value + 0.0:.5g}")
    if 1e6 <= abs(rounded) < 1e12:
        return f"{rounded / 1e6:g}e6"
    return f"{rounded:g}"


def told_apart(value: float, limit: float, least: int = 3) -> tuple[str, str]:
    """A value and the limit that it is past, to `least` figures or as many as tell them apart."""
    for figures in range(least, 13):
        texts = f"{value:.{figures}g}", f"{limit:.{figures}g}"
        if texts[0] != texts[1]:
            break
    return f"{float(texts[0]):.12g}", f"{float(texts[1]):.12g}"


def written(formula: str, **numbers: float) -> str:
    """A formula with numbers in its braces, and the negative ones in brackets."""
    texts = {}
    for name, value in numbers.items():
        if f"{{{name}}}" in formula:
            texts[name] = f"({_figures(value)})" if value < 0 else _figures(value)
    return formula.format(**texts)
