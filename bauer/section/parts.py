"""One plate, rolled shape or hole, in its place."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from bauer.section.bands import Rectangle
from bauer.section.outline import Corner, Loop, Point, backward, rounded, shifted, turned


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2


@dataclass(frozen=True, slots=True)
class Part:
    name: str
    outline: tuple[Loop, ...]
    bounds: Bounds  # nominal: an oversized toe radius does not narrow a flange
    is_hole: bool = False
    is_symmetric: bool = False  # about its own x or y; quarter turns and mirrors keep that
    fy: float | None = None  # only in a section of several grades
    # What the properties are taken from, where a handbook's rule departs from the outline.
    counted: tuple[Loop, ...] = ()
    is_attached: bool = False  # it was put against another part, and not at coordinates
    kind: str = "plate"  # the function of `bauer.shapes` that made it
    dimensions: Mapping[str, float] = field(default_factory=dict, compare=False)  # its arguments
    designation: str = ""  # its name in the catalogue
    pose: tuple[int, bool] = (0, False)  # its quarter turns, and if it was mirrored before them
    words: str = ""  # what it is, if it was cut so that its kind no longer says
    tilt: "tuple[Part, float] | None" = None  # what it was, and its turn in degrees since

    @property
    def is_plate(self) -> bool:
        return self.kind == "plate"

    @property
    def thickness(self) -> float | None:
        """Of its thickest element, which decides its strength. A polygon has none."""
        if self.is_plate:
            return min(self.bounds.width, self.bounds.height)
        walls = (self.dimensions.get(key, 0) for key in ("tf", "tf_bottom", "tw", "t"))
        return max(walls) or self.dimensions.get("d")

    def moved(self, x: float, y: float, is_attached: bool = False) -> "Part":
        left, bottom, right, top = self.bounds
        return replace(
            self,
            outline=shifted(self.outline, x, y),
            counted=shifted(self.counted, x, y),
            bounds=Bounds(left + x, bottom + y, right + x, top + y),
            is_attached=is_attached or self.is_attached,
        )

    def turned(self) -> "Part":
        """A quarter turn anticlockwise about the origin."""
        turns, is_mirrored = self.pose
        return replace(self._mapped(lambda u, v: (-v, u)), pose=((turns + 1) % 4, is_mirrored))

    def tilted(self, degrees: float, about: Point) -> "Part":
        """Anticlockwise, by any angle."""
        outline = turned(self.outline, degrees, about)
        counted = self.counted and turned(self.counted, degrees, about)
        return self.reshaped(outline, counted, tilt=(self, degrees))

    def reshaped(
        self,
        outline: tuple[Loop, ...],
        counted: tuple[Loop, ...],
        words: str = "",
        tilt: "tuple[Part, float] | None" = None,
    ) -> "Part":
        """The part with a new outline. It keeps its thickness, which decides its strength."""
        sizes = {"t": thickness} if (thickness := self.thickness) else {}
        return Part(
            self.name,
            outline,
            bounds_around(outline),
            is_hole=self.is_hole,
            fy=self.fy,
            counted=counted,
            is_attached=self.is_attached,
            kind="outline",
            dimensions=sizes,
            designation=self.designation,
            words=words,
            tilt=tilt,
        )

    def mirrored(self) -> "Part":
        """Left for right."""
        part = self._mapped(lambda u, v: (-u, v))
        outline, counted = (tuple(map(backward, loops)) for loops in (part.outline, part.counted))
        pose = -self.pose[0] % 4, not self.pose[1]
        tilt = self.tilt and (self.tilt[0].mirrored(), -self.tilt[1])
        return replace(part, outline=outline, counted=counted, pose=pose, tilt=tilt)

    def scaled(self, by: float) -> "Part":
        lengths = {k: v if k.endswith("_angle") else v * by for k, v in self.dimensions.items()}
        tilt = self.tilt and (self.tilt[0].scaled(by), self.tilt[1])
        return replace(
            self._mapped(lambda u, v: (u * by, v * by), by), dimensions=lengths, tilt=tilt
        )

    def _mapped(self, move: Callable[[float, float], Point], scale: float = 1.0) -> "Part":
        outline, counted = (
            tuple(tuple(edge.mapped(move, scale) for edge in loop) for loop in loops)
            for loops in (self.outline, self.counted)
        )
        (x0, y0), (x1, y1) = move(*self.bounds[:2]), move(*self.bounds[2:])
        bounds = Bounds(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        return replace(self, outline=outline, counted=counted, bounds=bounds)


def centred(width: float, height: float) -> Bounds:
    return Bounds(-width / 2, -height / 2, width / 2, height / 2)


def plate(width: float, height: float, name: str = "") -> Part:
    left, bottom, right, top = bounds = centred(width, height)
    corners = ((left, bottom), (right, bottom), (right, top), (left, top))
    outline = rounded([Corner(x, y) for x, y in corners])
    return Part(
        name or f"plate {width:.10g}x{height:.10g}",
        (outline,),
        bounds,
        is_symmetric=True,
    )


@lru_cache(maxsize=4096)
def stacked(rectangles: tuple[Rectangle, ...]) -> tuple[Part, ...]:
    """Plates from the top down, centred on one vertical line."""
    parts, top = [], 0.0
    for width, height, name in rectangles:
        if width and height:
            parts.append(plate(width, height, name).moved(0, top - height / 2))
        top -= height
    middle = bounds_of(parts).centre[1]
    return tuple(part.moved(0, -middle) for part in parts)


def bounds_around(loops: Sequence[Loop]) -> Bounds:
    xs, ys, *_ = zip(*chain(*loops), strict=True)
    return Bounds(min(xs), min(ys), max(xs), max(ys))


def bounds_of(parts: Sequence[Part]) -> Bounds:
    if len(parts) == 1:
        return parts[0].bounds
    lefts, bottoms, rights, tops = zip(*(part.bounds for part in parts), strict=True)
    return Bounds(min(lefts), min(bottoms), max(rights), max(tops))
