"""Which beams a theory covers, and the flags on those that are outside its range.

Each test gives True, or the reason why the theory is left out.
"""

from collections.abc import Iterator, Sized

from beamhole.model.errors import InputError
from beamhole.model.holes import Circle, Hexagon, Hole, Rectangle
from beamhole.model.loads import Load
from beamhole.model.section import Section
from beamhole.model.working import told_apart


def all_of(*answers: bool | str) -> bool | str:
    """True, or else the first of the reasons."""
    return next((answer for answer in answers if answer is not True), True)


def require(theory: str, key: str, answer: bool | str) -> None:
    """Refuse what a theory does not cover, when its functions are called directly."""
    if answer is not True:
        raise InputError(f"{key}: {theory} is {answer}.")


def is_over(value: float, limit: float) -> bool:
    """A value on its limit, but for round-off, is within it."""
    return value > limit + 1e-9 * abs(limit)


def over(name: str, value: float, limit: float) -> Iterator[str]:
    if is_over(value, limit):
        shown, shown_limit = told_apart(value, limit)
        yield f"outside its range: {name} is {shown}, over {shown_limit}"


def under(name: str, value: float, limit: float) -> Iterator[str]:
    if is_over(limit, value):
        shown, shown_limit = told_apart(value, limit)
        yield f"outside its range: {name} is {shown}, under {shown_limit}"


def outside(name: str, value: float, least: float, greatest: float) -> Iterator[str]:
    yield from under(name, value, least)
    yield from over(name, value, greatest)


def with_units(units: str | None) -> bool | str:
    return units is not None or 'for a beam with units only, "US" or "SI"'


def without_ring(hole: Hole) -> bool | str:
    return not hole.ring or "for holes without a ring only"


def without_stiffeners(hole: Hole) -> bool | str:
    return not hole.stiffeners or "for holes without stiffeners only"


def whole_stiffeners(hole: Hole) -> bool | str:
    """Any stiffeners must be part of the tees from one end of the hole to the other."""
    if hole.stiffeners and hole.stiffeners.length < 2 * hole.outline.half_length * (1 - 1e-9):
        return "not for stiffeners that are shorter than the hole"
    return True


def one_web(section: Section) -> bool | str:
    return section.has_like_stems or "for tees with the same web and fillets only"


def equal_flanges(section: Section) -> bool | str:
    return all_of(section.has_equal_flanges or "for equal flanges only", one_web(section))


def without_axial_force(load: Load) -> bool | str:
    return not load.axial or "not for an axial force"


def circles(hole: Hole) -> bool | str:
    """Accept circular holes, with or without a ring."""
    return all_of(isinstance(hole, Circle) or "for circular holes only", without_stiffeners(hole))


def row_of_circles(hole: Hole, narrow_posts: Sized) -> bool | str:
    is_cellular = circles(hole) is True and len(narrow_posts) > 0
    return is_cellular or "for a close row of like circles only"


def bare_circles(hole: Hole) -> bool | str:
    return all_of(without_ring(hole), circles(hole))


def bare_circles_in_one_web(section: Section, hole: Hole) -> bool | str:
    return all_of(bare_circles(hole), one_web(section))


def straight_sided(hole: Hole) -> bool | str:
    """Rectangles, and the hexagons that are rectangles with tapered ends."""
    shape = isinstance(hole, Rectangle | Hexagon) or "for rectangular and hexagonal holes only"
    return all_of(shape, whole_stiffeners(hole))


def circles_and_rectangles(hole: Hole) -> bool | str:
    return isinstance(hole, Circle | Rectangle) or "for circular and rectangular holes only"


def bare_circles_and_rectangles(hole: Hole) -> bool | str:
    return all_of(without_ring(hole), circles_and_rectangles(hole), without_stiffeners(hole))
