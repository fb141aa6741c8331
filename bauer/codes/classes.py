"""What every code shares: the stress in each element, its class, and the steps on the way."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from bauer.codes.frame import ROUND, WEB, Element, Frame
from bauer.quantities import MOMENT, NUMBER, Kind
from bauer.terms import least, most, sqrt, when, written
from bauer.units import SYSTEMS

# Records a step, from its symbol, its label with the clause, its kind and its number. It returns
# what later steps use: the number itself, or on a sheet the cell that now holds it.
Keep = Callable[[str, str, Kind, Any], Any]


def unkept(_: str, __: str, ___: Kind, number: Any) -> Any:
    return number


@dataclass(frozen=True)
class Bending:
    """A section's results, with depths from the edge that is in compression."""

    units: str
    fy: Any  # the highest, if there are several
    depth: Any
    plastic_axis: Any
    centroid: Any
    second_moment: Any
    plastic_moment: Any
    yield_moment: Any
    has_grades: bool = False
    is_hogging: bool = False
    is_a_cantilever: bool = False

    @property
    def megapascals(self) -> float:
        """In one unit of stress."""
        return SYSTEMS[self.units].megapascals

    def hogging(self) -> "Bending":
        axis, centroid = self.depth - self.plastic_axis, self.depth - self.centroid
        return replace(self, plastic_axis=axis, centroid=centroid, is_hogging=True)

    def level(self, depth: Any) -> Any:
        """A depth from the top, as a depth from the edge that is in compression."""
        return self.depth - depth if self.is_hogging else depth


class Stress(NamedTuple):
    is_compressed: Any
    near: Any  # the depth of its edge that is the more compressed
    alpha: Any = 1  # the share of its width that is in compression, at full plasticity
    psi: Any = 1  # the elastic stress at its other edge, over that at this one
    is_at_the_tip: bool = True  # the more compressed edge is the free one


class Classed(NamedTuple):
    element: Element
    is_compressed: Any
    symbol: str  # of its ratio
    ratio: Any
    limits: Sequence[Any]
    rank: Any  # from 1, and 0 if it is not in compression


@dataclass(frozen=True)
class Code:
    name: str
    title: str  # with its edition
    table: str  # of the limits
    classes: tuple[str, ...]
    plastic: int  # how many of those reach Mp
    factor: tuple[str, float]  # the usual one's name and value
    # An element's ratio, with its symbol; and the most that each class but the last allows.
    limits: Callable[[Element, Stress, Frame, Bending], tuple[str, Any, Sequence[Any]]]
    # The nominal moment and whether the code gives one; or why bauer has none for such a section.
    resistance: Callable[[Frame, Bending, Sequence[Classed], Any, Keep], tuple[Any, Any] | str]
    best_rank: Callable[[Frame], int] = lambda _: 1
    is_unconfirmed: Callable[[Element, Frame], bool] = lambda *_: False  # by two sources
    cautions: Callable[[Frame, Bending], Sequence[str]] = lambda *_: ()

    def called(self, rank: int) -> str:
        name = self.classes[rank - 1]
        return f"class {name}" if name.isdigit() else name


def epsilon_of(element: Element, bending: Bending, reference: float) -> Any:
    """ε = √(reference/fy), with both in MPa."""
    return sqrt(reference / bending.megapascals / element.fy)


def moment_by_class(
    bending: Bending, rank: Any, keep: Keep, symbol: str, label: str
) -> tuple[Any, Any]:
    """Mp in the first two classes and My in the third; and whether the rank is one of those."""
    moment = when(rank <= 2, bending.plastic_moment, bending.yield_moment)
    return keep(symbol, label, MOMENT, moment), rank <= 3


def classified(code: Code, frame: Frame, bending: Bending, keep: Keep = unkept) -> list[Classed]:
    found = []
    for n, element in enumerate(frame.elements, 1):
        name = element.name[0].upper() + element.name[1:]
        element = replace(element, fy=bending.fy) if element.role == WEB else element
        stress = _stress(element, bending)
        if not element.is_level:
            alpha = keep(f"α{n}", f"{name}: share in compression", NUMBER, stress.alpha)
            psi = keep(f"ψ{n}", f"{name}: ratio of edge stresses", NUMBER, stress.psi)
            stress = stress._replace(alpha=alpha, psi=psi)
        symbol, ratio, limits = code.limits(element, stress, frame, bending)
        ratio = keep(f"λ{n}", f"{name}: {symbol}", NUMBER, ratio)
        limits = [
            keep(f"λ{n}.{rank}", f"    most for {code.called(rank)}", NUMBER, limit)
            for rank, limit in enumerate(limits, 1)
        ]
        rank: Any = len(limits) + 1
        for better in range(len(limits), 0, -1):
            rank = when(ratio <= limits[better - 1], better, rank)
        rank = keep(
            f"k{n}", "    its rank, or 0 in tension", NUMBER, when(stress.is_compressed, rank, 0)
        )
        found.append(Classed(element, stress.is_compressed, symbol, ratio, limits, rank))
    return found


def _stress(element: Element, bending: Bending) -> Stress:
    if element.role == ROUND:
        return Stress(True, 0)
    root, tip, tiny = bending.level(element.root), bending.level(element.tip), 1e-6 * bending.depth
    is_at_the_tip = written(tip) < written(root)
    near, far = (tip, root) if is_at_the_tip else (root, tip)
    is_compressed = near + tiny < most(bending.plastic_axis, bending.centroid)
    if element.is_level:
        return Stress(is_compressed, near)
    # The bounds keep the codes' formulas finite for an element that is wholly in tension.
    alpha = most(0.001, least(1, (bending.plastic_axis - near) / most(far - near, tiny)))
    psi = most(-5, (bending.centroid - far) / most(bending.centroid - near, tiny))
    return Stress(is_compressed, near, alpha, psi, is_at_the_tip)


class Doubt(NamedTuple):
    """An element that may be too slender for Mp. `words` has places for its ratio and limit."""

    is_so: Any
    ratio: Any
    limit: Any
    words: str


TOO_SLENDER, NOT_KNOWN = "Too slender for Mp", "bauer cannot tell how"


def doubts(code: Code, classed: Sequence[Classed], sense: str = "") -> Iterator[Doubt]:
    for element, _, symbol, ratio, limits, rank in classed:
        name = element.name.replace("{", "(").replace("}", ")")
        words = (
            f"{TOO_SLENDER}{sense}: the {name} has {symbol} = {{}}, and {code.title} allows {{}}"
            f" for {code.called(code.plastic)}."
        )
        yield Doubt(rank > code.plastic, ratio, limits[code.plastic - 1], words)


def in_figures(*numbers: float) -> tuple[str, ...]:
    return tuple(f"{number:.2f}" for number in numbers)


def other_sense(axis: str) -> str:
    return f" with the {'right' if axis == 'y' else 'bottom'} in compression"


def not_known(
    frame: Frame, outcome: str = "it has not checked whether the section is too slender for Mp."
) -> str:
    return f"{NOT_KNOWN} {frame.unknown[0]} is held against local buckling, so {outcome}"
