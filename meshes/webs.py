"""The shape of a rectangular web with holes, as the mesher takes it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from beamhole.meshes.bands import InnerLine, inner_line
from beamhole.meshes.sizing import Spot
from beamhole.model.outline import Outline
from beamhole.model.rounded_box import RoundedBox


class Border(NamedTuple):
    """The top or the bottom of a web, at `y`. `flange` is the height of a strip outside it.

    With a `toe`, a band of quadrilaterals lies inside it, from that y, to hold a fillet.
    """

    y: float
    flange: float = 0.0
    toe: float | None = None

    @property
    def band(self) -> float:
        """The band's height, or 0."""
        return 0.0 if self.toe is None else abs(self.y - self.toe)

    def mirrored(self) -> "Border":
        return Border(-self.y, self.flange, None if self.toe is None else -self.toe)


@dataclass(frozen=True)
class Web:
    """A web from x = `left` to `right`, between its `bottom` and its `top`.

    `holes` are the free edges, `rings` the thickness of each hole's ring, or 0, and `plates` the
    rectangles on which each hole's longitudinal stiffeners stand. Mesh lines run down the web at
    `stiffeners`, clear of all those, and vertices lie on its top at `marks`, on its bottom at
    `bottom_marks`, and on those lines at `nodes`. With `halved`, "left" passes through the centre
    of the only hole. `longitudinal_stiffeners` are horizontal mesh lines, as rectangles of no
    height, and `spots` are further places that need small elements. Mesh lines run along the whole
    web at its `levels`, below the lowest of which its region is "bottom_web".
    """

    left: float
    right: float
    bottom: Border
    top: Border
    holes: tuple[Outline, ...] = ()
    rings: tuple[float, ...] = ()
    plates: tuple[tuple[RoundedBox, ...], ...] = ()
    stiffeners: tuple[float, ...] = ()
    marks: tuple[float, ...] = ()
    halved: bool = False
    longitudinal_stiffeners: tuple[RoundedBox, ...] = ()
    spots: tuple[Spot, ...] = ()
    bottom_marks: tuple[float, ...] = ()
    nodes: tuple[complex, ...] = ()
    levels: tuple[float, ...] = ()

    @classmethod
    def flat(
        cls,
        left: float,
        right: float,
        half_depth: float,
        holes: tuple[Outline, ...] = (),
        *,
        halved: bool = False,
    ) -> "Web":
        """A plate without flanges, from y = -`half_depth` to `half_depth`."""
        return cls(left, right, Border(-half_depth), Border(half_depth), holes, halved=halved)

    @property
    def borders(self) -> dict[str, Border]:
        return {"top": self.top, "bottom": self.bottom}

    @property
    def half_depth(self) -> float:
        """Half the height between the flanges."""
        return (self.top.y - self.bottom.y) / 2

    @property
    def depth(self) -> float:
        """The depth over any flanges."""
        return (self.top.y + self.top.flange) - (self.bottom.y - self.bottom.flange)

    @property
    def ends(self) -> tuple[str, ...]:
        """The lines that are real ends, and not the centreline of a half."""
        return ("right",) if self.halved else ("left", "right")

    @property
    def cut_outs(self) -> list[Outline]:
        """Each hole together with its ring."""
        if not self.rings:
            return list(self.holes)
        return [hole.grown(ring) for hole, ring in zip(self.holes, self.rings, strict=True)]

    @property
    def all_plates(self) -> list[RoundedBox]:
        return list(chain(*self.plates))

    def vertical_line(self, x: float) -> RoundedBox:
        """The line down the web at `x`."""
        return RoundedBox(x, (self.top.y + self.bottom.y) / 2, core_y=self.half_depth)

    def nodes_at(self, x: float) -> list[complex]:
        """The vertices that are wanted on the line down the web at `x`, from the bottom up."""
        return sorted({node for node in self.nodes if node.real == x}, key=lambda node: node.imag)

    @cached_property
    def inner_lines(self) -> dict[str, InnerLine]:
        """Where the triangles end, at the "top" and at the "bottom"."""
        lines = {}
        for side, border in self.borders.items():
            marks = self.marks if side == "top" else self.bottom_marks
            stations = sorted({self.left, self.right, *self.stiffeners, *marks})
            if border.toe is None:
                lines[side] = InnerLine.level(border.y, stations)
            else:
                obstacles = [*self.cut_outs, *self.all_plates]
                lines[side] = inner_line(border.toe, border.y, obstacles, stations)
        return lines
