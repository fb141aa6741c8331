"""A closed form has a few sizes behind it. Try them in each shape that they could describe."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import islice, permutations, product
from typing import Any, NamedTuple

import numpy as np

from bauer.audit.sections.model import Model, Shape, stacked
from bauer.audit.sections.terms import (
    EXACT,
    FILLETS,
    addends,
    conversions,
    inner,
    inputs_of,
    signature_of,
)
from bauer.audit.wording import AREA, CENTROID, ELASTIC, INERTIA, PLASTIC, POWERS
from bauer.engine.properties import analyse
from bauer.engine.stacks import analyse_stacks
from bauer.errors import SectionError
from bauer.spreadsheet.nodes import Node, Prints, constant

CLOSED_FORMS = "a closed form"
OWN = re.compile(r"/ ?(12|64)\b")  # the mark of a second moment
_MOST_SIZES, _MOST_CUTS, _LARGEST_FORMULA = 6, 8, 400
_MOST_SLENDER, _LARGEST = 1e5, 1e9
_COUNTS = range(2, 7)  # of plates side by side
_PROPERTIES = {
    "area": AREA,
    "second_moment": INERTIA,
    "elastic_modulus_top": ELASTIC,
    "elastic_modulus_bottom": ELASTIC,
    "plastic_modulus": PLASTIC,
    "centroid": CENTROID,
}

# About either axis, each of these is a stack of (width, height). The sizes are numbers or nodes.
_STACKS: dict[tuple[str, str], Callable[..., list[tuple[Any, Any]]]] = {
    ("i_section", "x"): lambda h, b, tf, tw: [(b, tf), (tw, h - tf * 2), (b, tf)],
    ("i_section", "y"): lambda h, b, tf, tw: [
        (tf * 2, (b - tw) / 2),
        (h, tw),
        (tf * 2, (b - tw) / 2),
    ],
    ("box", "x"): lambda h, b, tf, tw: [(b, tf), (tw * 2, h - tf * 2), (b, tf)],
    ("channel", "y"): lambda h, b, tf, tw: [(h, tw), (tf * 2, b - tw)],
    ("tee", "x"): lambda h, b, tf, tw: [(b, tf), (tw, h - tf)],
    ("tee", "y"): lambda h, b, tf, tw: [(tf, (b - tw) / 2), (h, tw), (tf, (b - tw) / 2)],
}
# From the sizes as a sheet gives them to the overall h and b, tf and tw.
_Given = Callable[..., tuple[Any, ...]]
_WAYS: tuple[tuple[_Given, set[str]], ...] = (
    (lambda h, b, tf, tw: (h, b, tf, tw), {"i_section", "box", "channel", "tee"}),
    (lambda hw, b, tf, tw: (hw + tf * 2, b, tf, tw), {"i_section", "box", "channel"}),
    (lambda hw, b, tf, tw: (hw + tf, b, tf, tw), {"i_section", "tee"}),
    (lambda h, b, hi, bi: (h, b, (h - hi) / 2, (b - bi) / 2), {"box"}),
    (lambda h, b, hw, tw: (h, b, (h - hw) / 2, tw), {"i_section", "channel"}),
    (lambda h, b, tf, tw: (h + tf * 2, b + tw * 2, tf, tw), {"box"}),
)
# From the sizes as a sheet gives them to those of a round shape.
_ROUND: tuple[tuple[str, Callable[..., dict[str, Any]]], ...] = (
    ("round_bar", lambda d: {"d": d}),
    ("round_bar", lambda r: {"d": r * 2}),
    ("circular_hollow", lambda d, t: {"d": d, "t": t}),
    ("circular_hollow", lambda d, bore: {"d": d, "t": (d - bore) / 2}),
    ("circular_hollow", lambda r, inside: {"d": r * 2, "t": r - inside}),
    ("circular_hollow", lambda r, t: {"d": r * 2, "t": t}),
    ("circular_hollow", lambda bore, t: {"d": bore + t * 2, "t": t}),
    ("circular_hollow", lambda mean, t: {"d": mean + t, "t": t}),
)


class _Guess(NamedTuple):
    """`make` gives the model from the sizes at `places`."""

    make: Callable[..., Model]
    places: tuple[int, ...]
    values: tuple[float, ...] = ()  # of _PROPERTIES, once they are worked out

    def model(self, sizes: Sequence[Node]) -> Model:
        return self.make(*(sizes[n] for n in self.places))


def sets_of_sizes(node: Node) -> Iterator[list[Node]]:
    """The cells behind a result, first the nearest that do not depend on one another."""
    if len(list(islice(node.walk(lambda n: n.cell), _LARGEST_FORMULA))) == _LARGEST_FORMULA:
        return
    factors = {factor.value: factor for term in addends(node) for factor, _ in term.factors}
    if len(factors) < 3 and any(not factor.cell and factor.operands for factor in factors.values()):
        yield [factor for factor in factors.values() if factor.value > 0]  # as in (b − 2c)·h²/6
    sizes = _behind(node)
    for _ in range(_MOST_CUTS):
        sizes = list({size.value: size for size in sizes}.values())
        cells = [size for size in sizes if size.cell]
        if len(cells) > 2 * _MOST_SIZES:
            return
        if 0 < len(cells) <= _MOST_SIZES:
            yield cells
        if len(cells) < len(sizes) <= _MOST_SIZES:
            yield sizes  # with the numbers that are typed into the formula
        if not (opened := _to_open(cells)):
            return
        sizes = [n for size in sizes for n in (_behind(size) if size in opened else [size])]


def _behind(node: Node) -> list[Node]:
    """The cells and typed numbers that one formula reads."""
    found = (n for n in node.walk(lambda n: n.cell) if n is not node)
    return [n for n in found if (n.cell or n.kind == "input") and n.value > 0]


def _to_open(cells: list[Node]) -> list[Node]:
    """The cells least likely to be sizes: those with a product, or that share another's inputs."""
    formulas = [cell for cell in cells if inner(cell).kind != "input" and _behind(cell)]
    worked = [f for f in formulas if any(t.exponents not in ([], [1]) for t in addends(f))]
    shared = [f for f in formulas if any(inputs_of(f) & inputs_of(o) for o in cells if o is not f)]
    return [f for f in worked if f in shared] or shared or worked


def _plated(name: str, axis: str, h: Node, b: Node, tf: Node, tw: Node) -> Model:
    plates = [(width * height, height) for width, height in _STACKS[name, axis](h, b, tf, tw)]
    return stacked(CLOSED_FORMS, plates, Shape(name, {"h": h, "b": b, "tf": tf, "tw": tw}, axis))


def _plated_by(way: _Given, name: str, axis: str, *sizes: Node) -> Model:
    return _plated(name, axis, *way(*sizes))


def _rectangle(b: Node, h: Node) -> Model:
    return stacked(CLOSED_FORMS, [(b * h, h)], Shape("plate", {"b": b, "h": h}))


def _strip(h: Node) -> Model:
    """Of unit width."""
    return stacked(CLOSED_FORMS, [(constant(1) * h, h)])


def _side_by_side(count: Node, b: Node, h: Node) -> Model:
    return _rectangle(count * b, h)


def _curved(name: str, axis: str, way: Callable[..., dict[str, Node]], *sizes: Node) -> Model:
    return Model(CLOSED_FORMS, shape=Shape(name, way(*sizes), axis))


def _in_order(names: tuple[str, ...], *sizes: Node) -> dict[str, Node]:
    return dict(zip(names, sizes, strict=False))


def _worked_out(guesses: list[_Guess], stack: list[tuple[Any, Any]]) -> list[_Guess]:
    """Each plate of `stack` has a width and a height for every guess."""
    widths, heights = (np.array(column).T for column in zip(*stack, strict=True))
    found = analyse_stacks(widths, heights)
    rows = np.array([getattr(found, name) for name in _PROPERTIES]).T.tolist()
    return [_Guess(g.make, g.places, tuple(row)) for g, row in zip(guesses, rows, strict=True)]


def _rectangle_guesses(values: tuple[float, ...]) -> list[_Guess]:
    """In each, the last size is the height, and the others multiply to the width."""
    count = len(values)
    if count > 3:
        return []
    guesses = [_Guess(_rectangle, pair) for pair in permutations(range(count), 2)]
    if count == 1:
        guesses += [_Guess(_rectangle, (0, 0)), _Guess(_strip, (0,))]
    if count == 3:
        guesses += [
            _Guess(_side_by_side, (n, b, h))
            for n, b, h in ((1, 2, 0), (0, 2, 1), (0, 1, 2))
            if values[n] in _COUNTS or values[b] in _COUNTS
        ]
    widths = [math.prod(values[n] for n in guess.places[:-1]) for guess in guesses]
    return _worked_out(guesses, [(widths, [values[guess.places[-1]] for guess in guesses])])


def _plated_guesses(values: tuple[float, ...]) -> list[_Guess]:
    """Each size is used, but for one at most. Equal sizes were merged: h may be b, or tf tw."""
    count, sizes = len(values), np.array(values)
    least = count - 1 if count > 4 else count
    fours = product(range(count), repeat=4)
    places = np.array([p for p in fours if len(set(p)) >= least and {*p[:2]}.isdisjoint(p[2:])])
    if not places.size:
        return []
    found = []
    for way, names in _WAYS:
        h, b, tf, tw = way(*sizes[places.T])
        is_open = (tf > 0) & (tw > 0) & (2 * tf < h) & (tw < b) & (sizes[places[:, 0]] > tf)
        for (name, axis), stack_of in _STACKS.items():
            fit = is_open & ((2 * tw < b) | (name != "box"))
            if name in names and fit.any():
                make = partial(_plated_by, way, name, axis)
                guesses = [_Guess(make, tuple(p)) for p in places[fit].tolist()]
                found += _worked_out(guesses, stack_of(h[fit], b[fit], tf[fit], tw[fit]))
    return found


def _curved_shapes(values: tuple[float, ...]) -> Iterator[_Guess]:
    count = len(values)
    for name, way in _ROUND:
        needed = way.__code__.co_argcount
        if count <= needed + 1:
            make = partial(_curved, name, "x", way)
            yield from (_Guess(make, places) for places in permutations(range(count), needed))
    if count < 3:
        return
    rolled = partial(_in_order, ("h", "b", "tf", "tw", "r"))
    hollow = partial(_in_order, ("h", "b", "t", "r", "r_inner"))
    first, second, *_ = by_size = sorted(range(count), key=lambda n: -values[n])
    for (h, b), axis in product(((first, second), (second, first), (first, first)), "xy"):
        small = [n for n in by_size if n not in (h, b)]
        for tf, tw, r in product(small, repeat=3):
            if {tf, tw, r} == set(small) and values[tw] <= values[tf]:
                yield _Guess(partial(_curved, "i_section", axis, rolled), (h, b, tf, tw, r))
        if len(small) in (2, 3) and axis == "x":
            make = partial(_curved, "rectangular_hollow", axis, hollow)
            yield from (_Guess(make, (h, b, *places)) for places in permutations(small))


def _curved_guesses(values: tuple[float, ...]) -> list[_Guess]:
    found, sizes = [], [constant(value) for value in values]
    for guess in _curved_shapes(values):
        shape = guess.model(sizes).shape
        assert shape
        with suppress(SectionError):
            result = analyse(shape.section(), shape.axis)
            found.append(guess._replace(values=tuple(getattr(result, p) for p in _PROPERTIES)))
    return found


@lru_cache(maxsize=512)
def _guesses(values: tuple[float, ...], has_pi: bool, is_z: bool) -> tuple[list[_Guess], Prints]:
    """The shapes that these sizes could make, and the logarithms of their properties."""
    guesses = [] if has_pi else _rectangle_guesses(values) + _plated_guesses(values)
    if has_pi or (is_z and len(values) < 3):  # a round's Z has no π
        guesses += _curved_guesses(values)
    return guesses, np.log10([guess.values for guess in guesses])


def _holds_pi(number: float) -> bool:
    """A multiple of π/64, or the 1 − π/4 or 4 − π of a fillet."""
    is_a_multiple = number > 1e-9 and number * 64 / math.pi % 1 < 1e-9
    return is_a_multiple or 0.2146 < number < 0.2147 or 0.858 < number < 0.859


def shapes_giving(node: Node, sizes: list[Node], wanted: set[str], most: int) -> list[Model]:
    """The shapes with a `wanted` property that is the node's."""
    values = tuple(size.exact for size in sizes)
    if not values or node.exact <= 0 or not max(values) < _MOST_SLENDER * min(values):
        return []
    if not 1 / _LARGEST < max(values) < _LARGEST:
        return []
    constants = (n.exact for n in node.walk(lambda n: n in sizes) if n.kind == "constant")
    has_pi = any(map(_holds_pi, constants))
    guesses, logs = _guesses(values, has_pi, PLASTIC in wanted)
    misses = np.full(len(guesses), np.inf)
    for column, quantity in enumerate(_PROPERTIES.values()):
        if quantity in wanted and guesses:
            units = np.log10(np.divide(node.exact, conversions(POWERS[quantity])))
            tens = units[:, None] - logs[:, column]
            misses = np.minimum(misses, abs(tens - tens.round()).min(0) * math.log(10))
    limit = FILLETS if has_pi and len(values) > 2 else EXACT
    models: dict[object, Model] = {}
    for n in sorted(np.flatnonzero(misses <= limit), key=lambda n: round(misses[n], 9)):
        if len(models) == most:
            break
        model, (_, inertia, *_) = guesses[n].model(sizes), guesses[n].values
        models.setdefault((signature_of(model.truth.inertia), inertia), model)
    return list(models.values())


def shape_of(sizes: dict[str, Node]) -> Iterator[Model]:
    """The shapes that have sizes of these names."""
    h, b, t = (sizes.get(name) for name in ("h", "b", "t"))
    tf, tw = sizes.get("tf", t), sizes.get("tw", t)
    if h and b and tf and tw and 2 * tf.value < h.value and 2 * tw.value < b.value:
        for name, axis in _STACKS:
            yield _plated(name, axis, h, b, tf, tw)
            if name == "box" or tf is tw:
                yield _plated(name, axis, b, h, tw, tf)
    elif h and b:
        yield from (_rectangle(b, h), _rectangle(h, b))
    elif t and (d := sizes.get("od")) and 2 * t.value < d.value:
        yield Model(CLOSED_FORMS, shape=Shape("circular_hollow", {"d": d, "t": t}))


def turned(model: Model) -> Iterator[Model]:
    """The same shape about its other axis."""
    if not (shape := model.shape) or "h" not in shape.sizes:
        return
    sizes, axis = shape.sizes, "y" if shape.axis == "x" else "x"
    if not model.parts:
        yield Model(CLOSED_FORMS, shape=shape._replace(axis=axis))
    elif shape.function == "plate":
        yield _rectangle(sizes["h"], sizes["b"])
    elif shape.function == "box":
        yield _plated("box", "x", sizes["b"], sizes["h"], sizes["tw"], sizes["tf"])
    elif (shape.function, axis) in _STACKS:
        yield _plated(shape.function, axis, **sizes)
