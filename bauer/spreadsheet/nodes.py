"""A number, with the arithmetic that made it.

Beside the value that a spreadsheet shows, each node has a fingerprint: its unrounded value today,
and with the inputs nudged a little in two unrelated ways. Two nodes whose fingerprints keep one
ratio are the same quantity, but for a constant. Inputs of equal value get equal nudges, so a size
that was typed twice is still one size.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from random import Random

import numpy as np
from numpy.typing import NDArray

from bauer.spreadsheet.book import Address

Prints = NDArray[np.float64]

_NUDGE = 2e-3
_STILL = np.ones(3)
# What people type for these, to three figures or more.
_CONSTANTS = (
    *(math.pi / n for n in (1, 0.5, 2, 4, 8, 16, 32, 64)),
    *(1 / n for n in (3, 1.5, 6, 12, 24, 36)),
    2 / math.pi,
    4 - math.pi,
    1 - math.pi / 4,
    4 / 3 / math.pi,
)
# A number in a formula may be a size, unless it is one of these or a power of ten.
_OF_FORMULAS = {0.125, 0.25, 0.5, 0.75, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 36, 48, 64}
_OF_UNITS = {144, 1728, 20736, 25.4, 2.54, 0.0254, 304.8, 30.48, 0.3048, 645.16, 6.4516}
_FACTORS = _OF_FORMULAS | _OF_UNITS
OPERATIONS: dict[str, Callable[..., Prints]] = {
    "sum": lambda first, *rest: sum(rest, first),
    "negative": np.negative,
    "*": np.multiply,
    "/": np.divide,
    "same": lambda inner: inner,
    "cell": lambda inner: inner,
    "SIN": np.sin,
    "COS": np.cos,
    "TAN": np.tan,
    "ASIN": np.arcsin,
    "ACOS": np.arccos,
    "ATAN": np.arctan,
    "EXP": np.exp,
    "LN": np.log,
    "LOG10": np.log10,
}


class Node:
    """`kind` is "input", "constant", "^" or one of OPERATIONS. "same" stands for any rounding."""

    __slots__ = ("cell", "exact", "exponent", "is_size", "kind", "operands", "prints", "value")

    def __init__(
        self,
        kind: str,
        value: float,
        operands: Sequence["Node"] = (),
        cell: Address | None = None,
        exponent: float = 1.0,
        prints: Prints | None = None,
    ) -> None:
        self.kind, self.value, self.operands = kind, value, operands
        self.cell, self.exponent = cell, exponent
        self.is_size = False  # for a reader to set: then it counts as one factor
        self.prints: Prints = self.apply([o.prints for o in operands]) if prints is None else prints
        self.exact: float = self.prints.item(0)  # today's value, unrounded

    def apply(self, operands: list[Prints]) -> Prints:
        if self.kind == "^":
            return operands[0] ** self.exponent
        return OPERATIONS[self.kind](*operands)

    def __add__(self, other: "Node | float") -> "Node":
        return total([self, _node(other)])

    def __sub__(self, other: "Node | float") -> "Node":
        return self + -_node(other)

    def __neg__(self) -> "Node":
        return Node("negative", -self.value, (self,))

    def __mul__(self, other: "Node | float") -> "Node":
        other = _node(other)
        return Node("*", self.value * other.value, (self, other))

    def __truediv__(self, other: "Node | float") -> "Node":
        other = _node(other)
        return Node("/", self.value / other.value, (self, other))

    def __pow__(self, exponent: float) -> "Node":
        return Node("^", math.pow(self.value, exponent), (self,), exponent=exponent)

    def walk(self, stop: Callable[["Node"], object] | None = None) -> Iterator["Node"]:
        """This node and each that it is made from, once, going no further where `stop` says."""
        seen, waiting = {self}, [self]
        while waiting:
            yield (node := waiting.pop())
            if node is self or not (stop and stop(node)):
                fresh = [operand for operand in node.operands if operand not in seen]
                seen.update(fresh)
                waiting += reversed(dict.fromkeys(fresh))


def _node(number: Node | float) -> Node:
    return number if isinstance(number, Node) else constant(number)


def total(terms: Sequence[Node]) -> Node:
    if len(terms) < 2:
        return terms[0] if terms else constant(0)
    values = [term.value for term in terms]
    value = sum(values)
    # Excel takes a difference that is lost in its fifteen digits for zero.
    return Node("sum", value if abs(value) > 1e-15 * abs(values[-1]) else 0.0, terms)


@lru_cache(maxsize=1024)
def constant(value: float) -> Node:
    return Node("constant", float(value), prints=_STILL * value)


def given(value: float, cell: Address | None = None) -> Node:
    return Node("input", value, cell=cell, prints=_nudged(value))


@lru_cache(maxsize=4096)
def literal(value: float, may_be_size: bool = True) -> Node:
    """A number typed inside a formula."""
    digits = len(f"{value:.12g}".replace(".", "").strip("0"))
    if digits > 2:
        for exact in _CONSTANTS:
            last_place = 10 ** (math.floor(math.log10(exact)) + 1 - digits)
            if abs(value - exact) < max(last_place, 6e-4 * exact):
                return Node("constant", value, prints=_STILL * exact)
    is_factor = value in _FACTORS or value <= 0 or abs(math.log10(value) % 1) < 1e-12
    return given(value) if may_be_size and not is_factor else constant(value)


@lru_cache(maxsize=65536)
def _nudged(value: float) -> Prints:
    draw = Random(f"{abs(value):.11g}").uniform
    return np.array(
        [value * (1 + nudge) for nudge in (0, draw(-_NUDGE, _NUDGE), draw(-_NUDGE, _NUDGE))]
    )
