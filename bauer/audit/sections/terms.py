"""A number as a sum of products, and ways to tell when two numbers are the same thing.

Three keys find a number in a dictionary. A `mark` is today's digits. A `signature` is how the
number moves when the inputs are nudged. A `badge` is both.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache, lru_cache, reduce
from operator import mul
from typing import Any, NamedTuple, TypeVar, cast

from bauer.spreadsheet.book import Address
from bauer.spreadsheet.nodes import Node, Prints, constant

EXACT = 1e-9
ROUNDING = 0.005  # so much may be lost to ROUND, to 3.14 or to a flange's own I
FILLETS = 3e-4  # handbooks round the constants in their formulas for fillets
_MOST_TERMS, _DEEPEST = 5000, 60
_LENGTHS = (1.0, 25.4, 1 / 25.4, 12.0, 1 / 12, 304.8, 1 / 304.8)  # among mm, inches and feet
_MOST_REMEMBERED = 100_000
_CACHES: list[Any] = []

_Function = TypeVar("_Function", bound=Callable[..., Any])
Factor = tuple[Node, float]  # with its exponent
Shown = set[tuple[float, float]]  # the badges of numbers that a workbook works out


def remembered(function: _Function) -> _Function:
    """Cache a function until `forget`. A long table's nodes are asked about many times."""
    _CACHES.append(cached := lru_cache(maxsize=_MOST_REMEMBERED)(function))
    return cast(_Function, cached)


def forget() -> None:
    """Let go of one workbook's nodes."""
    for cached in _CACHES:
        cached.cache_clear()


def ratio(one: Prints, other: Prints) -> float | None:
    """The constant by which two fingerprints differ, if there is one."""
    (a, b, c), (p, q, r) = one.tolist(), other.tolist()
    if not (a and p):
        return None
    k = a / p
    slack = abs(b) * EXACT / 10
    return k if abs(b - k * q) <= slack and abs(c - k * r) <= slack else None


def is_close(one: float, other: float, tolerance: float = EXACT) -> bool:
    return math.isclose(one, other, rel_tol=tolerance)


def is_same(one: Prints, other: Prints) -> bool:
    return is_close(ratio(one, other) or 0, 1)


def digits(value: float) -> float:
    """Without its sign and its power of ten: 250 gives 2.5."""
    size = abs(float(value))
    return size / 10 ** math.floor(math.log10(size) + 1e-9) if 1e-200 < size < 1e200 else 0


@cache
def conversions(power: int) -> tuple[float, ...]:
    """What turns one unit of length into another, powers of ten aside."""
    # Such as in²·ft².
    mixed = (12.0**n for n in range(1 - power, power) if power > 2 and abs(n) in (1, 2))
    return (*(length**power for length in _LENGTHS), *mixed) if power else (1.0,)


def nearest_unit(factor: float, power: int, metric: bool = False) -> float:
    """The conversion of units that is nearest to `factor`."""
    if not power:
        return math.copysign(1, factor)
    bases = (1.0,) if metric else conversions(power)
    units = (base * 10.0 ** round(math.log10(abs(factor) / base)) for base in bases)
    return math.copysign(min(units, key=lambda unit: abs(math.log(abs(factor) / unit))), factor)


def is_unit(factor: float | None, power: int, tolerance: float = EXACT) -> bool:
    """Whether `factor` converts a length to this power from one unit to another."""
    if not factor or not math.isfinite(factor):
        return False
    tens = math.log10(abs(factor))
    if not power:
        return abs(tens) * math.log(10) <= tolerance
    misses = ((tens - math.log10(unit) + 0.5) % 1 - 0.5 for unit in conversions(power))
    return any(abs(miss) * math.log(10) <= tolerance for miss in misses)


@remembered
def signature(node: Node) -> Hashable:
    """The same for all multiples of one quantity."""
    today, nudged, _ = node.prints.tolist()
    return round(nudged / today, 11) if today else node


def signature_of(prints: Prints) -> Hashable:
    return signature(Node("input", 0, prints=prints))


@remembered
def _powers(factors: tuple[Factor, ...]) -> dict[Hashable, float]:
    powers: dict[Hashable, float] = defaultdict(float)
    for node, power in factors:
        powers[signature(node)] += power
    return {key: power for key, power in powers.items() if power}


class Term(NamedTuple):
    coefficient: float
    factors: tuple[Factor, ...]
    home: Address | None = None  # the cell whose formula forms it

    @property
    def node(self) -> Node:
        powers = (node if power == 1 else node**power for node, power in self.factors)
        return reduce(mul, powers, constant(self.coefficient))

    @property
    def prints(self) -> Prints:
        start = constant(1).prints * self.coefficient
        return math.prod((node.prints**power for node, power in self.factors), start=start)

    @property
    def exact(self) -> float:
        return self.coefficient * math.prod(node.exact**power for node, power in self.factors)

    @property
    def powers(self) -> dict[Hashable, float]:
        """The net power of each quantity, by its signature."""
        return _powers(self.factors)

    @property
    def highest_power(self) -> float:
        return max(self.powers.values(), default=0)

    @property
    def exponents(self) -> list[float]:
        """Of the factors as they are written."""
        return [power for _, power in self.factors]

    def over(self, other: "Term") -> dict[Hashable, float]:
        """The powers that are left when this is divided by `other`."""
        mine, its = self.powers, other.powers
        left = {key: mine.get(key, 0) - its.get(key, 0) for key in mine | its}
        return {key: power for key, power in left.items() if power}

    def factor(self, key: Hashable) -> Node:
        """The factor with this signature, as it is written where it has the highest power."""
        return max((f for f in self.factors if signature(f[0]) == key), key=lambda f: f[1])[0]

    def with_powers(self, powers: dict[Hashable, float], value: float) -> "Term":
        """The same factors to other powers, with the coefficient that makes them `value` today."""
        bare = Term(1, tuple((self.factor(key), power) for key, power in powers.items()))
        return bare._replace(coefficient=value / bare.exact)


def inner(node: Node) -> Node:
    """The arithmetic behind any references and rounding."""
    while node.kind in ("cell", "same"):
        node = node.operands[0]
    return node


@remembered
def product(node: Node, depth: int = 0) -> Term:
    """The node as one term. Sums stay whole, as factors."""
    core = inner(node)
    if signature(node) == 1:  # no nudge moves it
        return Term(float(node.exact), ())
    is_whole_power = core.kind == "^" and core.exponent % 1 == 0
    if (
        depth > _DEEPEST
        or node.is_size
        or not (is_whole_power or core.kind in ("*", "/", "negative"))
    ):
        return Term(1.0, ((node, 1),))
    first, *rest = (product(operand, depth + 1) for operand in core.operands)
    if core.kind == "negative":
        return first._replace(coefficient=-first.coefficient)
    if is_whole_power and first.exponents == [1]:
        return Term(1.0, ((core.operands[0], core.exponent),))
    if is_whole_power:
        factors = tuple((each, power * core.exponent) for each, power in first.factors)
        return Term(first.coefficient**core.exponent, factors)
    way = 1 if core.kind == "*" else -1
    factors = first.factors + tuple((each, power * way) for each, power in rest[0].factors)
    is_a_rounded_ratio = (
        depth and node.value != node.exact and len(factors) == 2 and not sum(p for _, p in factors)
    )
    if node.cell and (is_a_rounded_ratio or any(p > 0 and _is_a_root(each) for each, p in factors)):
        return Term(1.0, ((node, 1),))
    return Term(first.coefficient * rest[0].coefficient ** way, factors)


def mark_sizes(cells: Iterable[Node]) -> None:
    """A cell that is cubed is a length, even if its own formula is a product."""
    for node in (each for cell in cells for each in cell.walk(lambda n: n.cell)):
        base = node.operands[0] if node.kind == "^" and node.exponent in (3, 4) else None
        while base and base.kind == "cell":
            base.is_size, base = True, base.operands[0]


def _is_a_root(node: Node) -> bool:
    """As of a quadratic. A depth that is solved for is one size, whatever it is a multiple of."""
    terms = (inner(each) for each in inner(node).operands if is_sum(node))
    return any(map(is_square_root, terms))


def source_of(node: Node, otherwise: Address | None = None) -> Address | None:
    """The last cell in a chain of copies."""
    while node.kind in ("cell", "same", "negative", "input"):
        otherwise = node.cell or otherwise
        if not node.operands:
            break
        node = node.operands[0]
    return otherwise


@remembered
def addends(node: Node, through_cells: bool = True) -> tuple[Term, ...]:
    """The terms of a sum, and of the sums within it. No product is multiplied out."""
    found: list[Term] = []
    waiting: list[tuple[Node, float, Address | None]] = [(node, 1.0, None)]
    for _ in range(4 * _MOST_TERMS):
        if not waiting:
            return tuple(found)
        each, scale, home = waiting.pop()
        term, home = product(each), source_of(each, home)
        if term.exponents == [1]:
            only = term.factors[0][0]
            if is_sum(only) and (through_cells or each is node or not only.cell):
                scale, home = scale * term.coefficient, source_of(only, home)
                waiting += [(operand, scale, home) for operand in inner(only).operands[::-1]]
                continue
        found.append(Term(term.coefficient * scale, term.factors, home))
    return (product(node),)


def is_copy(node: Node) -> bool:
    """Whether a cell works nothing out."""
    return not node.operands or bool(node.operands[0].cell)


def is_sum(node: Node) -> bool:
    return inner(node).kind == "sum"


def is_square_root(node: Node) -> bool:
    return node.kind == "^" and node.exponent == 0.5


@remembered
def _is_more_than_a_length(node: Node) -> bool:
    """Whether a sum holds a product of sizes. Angles, ratios and typed multipliers are none."""

    def rank(term: Term) -> float:
        divisors = (f for f, _ in term.factors if term.powers.get(signature(f), 0) < 0)
        if any(is_sum(f) and all(t.factors for t in addends(f)) for f in divisors):
            return 0
        sizes = ((f, p) for f, p in term.factors if p > 1 or f.cell or is_sum(f))
        # A kind in capitals is a function such as SIN, which gives no length.
        return sum(power for factor, power in sizes if power > 0 and inner(factor).kind.islower())

    terms = addends(node)
    is_a_length = any(each.is_size for each in (node, *inner(node).operands))
    is_a_ratio = any(term.coefficient and not term.factors for term in terms)
    return not (is_a_length or is_a_ratio) and any(rank(term) > 1 for term in terms)


@remembered
def is_from_a_mean(node: Node) -> bool:
    """Whether it is worked out from a quotient by a sum of areas, as a lever arm is."""
    divisors = (each.operands[1] for each in node.walk() if each.kind == "/")
    factors = (f for divisor in divisors for f, power in product(divisor).factors if power > 0)
    return any(is_sum(factor) and _is_more_than_a_length(factor) for factor in factors)


@remembered
def is_about_a_sloping_axis(node: Node) -> bool:
    """Whether it comes by Mohr's circle: the root of a sum that holds the square of Ix − Iy."""
    roots = (each.operands[0] for each in node.walk() if is_square_root(each))
    squares = (
        f
        for root in roots
        if is_sum(root)
        for term in addends(root)
        for f, power in term.factors
        if power == 2 and is_sum(f)
    )
    return any(term.highest_power > 2 for f in squares for term in terms_of(f))


def multiplied_out(term: Term, always: bool = False) -> Iterator[Term]:
    """A sum of lengths stays whole, unless `always`, and so does the numerator of a centroid."""
    powers = term.powers
    for n, (node, power) in enumerate(term.factors):
        if (
            power == 1 == powers.get(signature(node))
            and is_sum(node)
            and (always or _is_more_than_a_length(node))
        ):
            others = term.factors[:n] + term.factors[n + 1 :]
            for each in addends(node):
                home = each.home if each.home and len(each.factors) > 1 else term.home
                new = Term(term.coefficient * each.coefficient, others + each.factors, home)
                yield from [new] if always else multiplied_out(new)
            return
    yield term


@remembered
def terms_of(node: Node) -> tuple[Term, ...]:
    """The terms of a sum, with its brackets multiplied out."""
    found: list[Term] = []
    for addend in addends(node):
        for term in multiplied_out(addend):
            found.append(term)
            if len(found) > _MOST_TERMS:
                return (product(node),)
    return tuple(found)


def live(terms: Iterable[Term]) -> list[Term]:
    """The terms that are not zero today."""
    return [t for t in terms if t.coefficient and all(node.exact for node, _ in t.factors)]


def has_digits(value: float, wanted: float) -> bool:
    return is_close(digits(value), digits(wanted))


def mark(value: float) -> float:
    """The same for numbers that differ only in sign and power of ten."""
    return round(digits(value) + math.pi * 1e-9, 8)  # so that no neat number lies on a boundary


@remembered
def marks_of(node: Node) -> frozenset[float]:
    return frozenset(mark(term.exact) for term in live(terms_of(node)))


def badge(today: float, nudged: float) -> tuple[float, float]:
    """The same for one quantity in any metric unit. Numbers equal by chance differ in it."""
    return (mark(today), round(nudged / today, 10)) if today else (0, 0)


def together(nodes: Iterable[Node]) -> Node:
    """One node from which to walk all of these."""
    return Node("sum", 0, tuple(nodes), prints=constant(0).prints)


@remembered
def inputs_of(node: Node) -> frozenset[Node]:
    return frozenset(each for each in node.walk() if each.kind == "input" and each.value)
