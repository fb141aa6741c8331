"""Excel's operators and functions, on nodes. Each takes today's branch and skips rounding.

Any function that is not here goes to `calculator`, and its result is one more input.
"""

import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import partial, reduce
from typing import Any, NamedTuple

from bauer.spreadsheet.book import ErrorValue
from bauer.spreadsheet.nodes import OPERATIONS, Node, constant, given, total

Scalar = Node | str | bool | None  # None is a blank cell
_NUMERIC = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")
COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}


class Grid(NamedTuple):
    """An array, or the values in a range."""

    rows: list[list[Scalar]]

    def flat(self) -> Iterator[Scalar]:
        return (value for row in self.rows for value in row)


class Failed(Exception):
    """A formula gives #DIV/0! or its kind."""


def number(value: Scalar) -> Node:
    if isinstance(value, Node):
        return value
    if isinstance(value, ErrorValue):
        raise Failed(value)
    if not isinstance(value, str):
        return constant(float(value or 0))
    if not _NUMERIC.fullmatch(value):
        raise Failed("#VALUE!")
    return given(float(value))


def is_numeric_text(value: object) -> bool:
    return isinstance(value, str) and bool(_NUMERIC.fullmatch(value))


def text(value: Scalar) -> str:
    if isinstance(value, ErrorValue):
        raise Failed(value)
    if isinstance(value, Node):
        return f"{value.value:.15g}"
    return str(value).upper() if isinstance(value, bool) else value or ""


def is_true(value: Scalar) -> bool:
    if type(value) is str and value.upper() in ("TRUE", "FALSE"):
        return value.upper() == "TRUE"
    return bool(number(value).value)


def _to_15_digits(value: float) -> float:
    return float(f"{value:.15g}")


def order(value: Scalar, beside: Scalar = None) -> tuple[int, Any]:
    """Numbers come before text, and text before TRUE and FALSE. A blank suits what it is beside."""
    if isinstance(value, ErrorValue):
        raise Failed(value)
    if isinstance(value, Node):
        return 0, _to_15_digits(value.value)
    if value is None:
        if isinstance(beside, str):
            return 1, ""
        return (2, False) if isinstance(beside, bool) else (0, 0)
    return (1, value.casefold()) if isinstance(value, str) else (2, value)


def _compared(sign: str, one: Scalar, other: Scalar) -> bool:
    return bool(COMPARISONS[sign](order(one, other), order(other, one)))


def _rounded(how: Callable[[float], float], value: Node, step: float) -> Node:
    """A size that is rounded to a stock size, or a count to a whole number, is a new input."""
    steps = how(_to_15_digits(value.value / step)) if step else 0
    rounded = float(int(steps) * Decimal(str(step)))
    is_slight = math.isclose(rounded, value.value, rel_tol=0.02 if how is _nearest else 0.004)
    return Node("same", rounded, (value,)) if is_slight else given(rounded)


def _nearest(value: float) -> float:
    return math.copysign(math.floor(abs(value) + 0.5), value)


def _outward(value: float) -> float:
    return math.copysign(math.ceil(abs(value)), value)


def _to_places(how: Callable[[float], float], value: Scalar, places: Scalar = None) -> Node:
    return _rounded(how, number(value), float(f"1e{-int(number(places).value)}"))


def _to_steps(how: Callable[[float], float], value: Scalar, step: Scalar = True) -> Node:
    return _rounded(how, number(value), number(step).value)


def _from_math(name: str, value: Scalar) -> Node:
    inner = number(value)
    function = getattr(math, {"LN": "log"}.get(name, name.lower()))
    return Node(name, function(inner.value), (inner,))


def _power(base: Scalar, exponent: Scalar) -> Node:
    if not number(base).value and number(exponent).value <= 0:
        raise Failed("#DIV/0!" if number(exponent).value else "#NUM!")
    return number(base) ** number(exponent).value


# These take one value for each argument, and work through an array cell by cell.
ELEMENTWISE: dict[str, Callable[..., Scalar]] = {
    "sum": lambda *terms: total([number(term) for term in terms]),
    "negative": lambda x: -number(x),
    "*": lambda x, y: number(x) * number(y),
    "/": lambda x, y: number(x) / number(y),
    "^": _power,
    "&": lambda x, y: text(x) + text(y),
    **{sign: partial(_compared, sign) for sign in COMPARISONS},
    "POWER": _power,
    "SQRT": lambda x: number(x) ** 0.5,
    "ABS": lambda x: number(x) if number(x).value >= 0 else -number(x),
    "SIGN": lambda x: constant((number(x).value > 0) - (number(x).value < 0)),
    "PI": lambda: constant(math.pi),
    "RADIANS": lambda x: number(x) * (math.pi / 180),
    "DEGREES": lambda x: number(x) * (180 / math.pi),
    **{name: partial(_from_math, name) for name in OPERATIONS if name.isupper()},
    "ROUND": partial(_to_places, _nearest),
    "ROUNDUP": partial(_to_places, _outward),
    "ROUNDDOWN": partial(_to_places, math.trunc),
    "TRUNC": partial(_to_places, math.trunc),
    "INT": partial(_to_places, math.floor),
    "MROUND": partial(_to_steps, _nearest),
    "FLOOR": partial(_to_steps, math.floor),
    "CEILING": partial(_to_steps, math.ceil),
    **{f"FLOOR.{kind}": partial(_to_steps, math.floor) for kind in ("MATH", "PRECISE")},
    **{f"CEILING.{kind}": partial(_to_steps, math.ceil) for kind in ("MATH", "PRECISE")},
    "NOT": lambda x: not is_true(x),
    "TRUE": lambda: True,
    "FALSE": lambda: False,
    "NA": lambda: ErrorValue("#N/A"),
    "N": lambda x: constant(0) if type(x) is str else number(x),
    "VALUE": number,
    "CONCATENATE": lambda *parts: "".join(map(text, parts)),
    "IF": lambda test, yes, no=False: yes if is_true(test) else no,
    "IFERROR": lambda x, instead: instead if isinstance(x, ErrorValue) else x,
    "IFNA": lambda x, instead: instead if x == "#N/A" else x,
    "ISERROR": lambda x: isinstance(x, ErrorValue),
    "ISERR": lambda x: isinstance(x, ErrorValue) and x != "#N/A",
    "ISNA": lambda x: isinstance(x, ErrorValue) and x == "#N/A",
    "ISNUMBER": lambda x: isinstance(x, Node),
    "ISTEXT": lambda x: type(x) is str,
    "ISBLANK": lambda x: x is None,
}


def attempt(function: Callable[..., Scalar], *arguments: object) -> Scalar:
    """The function's result, or the error that a cell would show."""
    try:
        return function(*arguments)
    except Failed as error:
        return ErrorValue(error.args[0])
    except ZeroDivisionError:
        return ErrorValue("#DIV/0!")
    except (ValueError, ArithmeticError):
        return ErrorValue("#NUM!")


def each(function: Callable[..., Scalar], arguments: list[Scalar | Grid]) -> Scalar | Grid:
    """Apply a function to single values, or to each cell of any grids among them."""
    grids = [argument.rows for argument in arguments if isinstance(argument, Grid)]
    if not grids:
        return attempt(function, *arguments)

    def pick(argument: Scalar | Grid, row: int, column: int) -> Scalar:
        if not isinstance(argument, Grid):
            return argument
        rows = argument.rows
        # A single row or column is repeated.
        row, column = row if len(rows) > 1 else 0, column if len(rows[0]) > 1 else 0
        is_inside = row < len(rows) and column < len(rows[0])
        return rows[row][column] if is_inside else ErrorValue("#N/A")

    columns = range(max(len(rows[0]) for rows in grids))
    return Grid(
        [
            [attempt(function, *(pick(a, row, column) for a in arguments)) for column in columns]
            for row in range(max(map(len, grids)))
        ]
    )


def _flat(arguments: Iterable[Scalar | Grid]) -> Iterator[Scalar]:
    for argument in arguments:
        yield from argument.flat() if isinstance(argument, Grid) else [argument]


def _numbers(arguments: Iterable[Scalar | Grid]) -> list[Node]:
    """Text in a range is passed over, even if it reads as a number."""
    found = []
    for argument in arguments:
        if isinstance(argument, Grid):
            found += [number(v) for v in argument.flat() if isinstance(v, Node | ErrorValue)]
        else:
            found.append(number(argument))
    return found


def _extreme(choose: Callable[..., Node], *arguments: Scalar | Grid) -> Node:
    return choose(_numbers(arguments), key=operator.attrgetter("value"), default=constant(0))


def _truths(arguments: Iterable[Scalar | Grid]) -> list[bool]:
    return [is_true(v) for v in _flat(arguments) if v is not None and type(v) is not str]


def _sum_of_products(*arguments: Scalar | Grid) -> Node:
    columns = [list(_flat([argument])) for argument in arguments]
    if len(set(map(len, columns))) > 1:
        raise Failed("#VALUE!")
    rows = (_numbers([Grid([list(row)])]) for row in zip(*columns, strict=True))
    return total([reduce(operator.mul, row) for row in rows if len(row) == len(columns)])


def _meets(criterion: Scalar) -> Callable[[Scalar], bool]:
    sign, wanted = "=", criterion
    if isinstance(criterion, str):
        sign, rest = re.findall(r"(?s)^(<>|<=|>=|[<>=]|)(.*)", criterion)[0]
        sign, wanted = sign or "=", number(rest) if is_numeric_text(rest) else rest
    return lambda value: (
        _compared(sign, value, wanted) if type(value) is type(wanted) else sign == "<>"
    )


def _sum_if(tested: Grid, criterion: Scalar | Grid, summed: Grid | None = None) -> Node:
    meets = _meets(next(_flat([criterion])))
    pairs = zip(tested.flat(), (summed or tested).flat(), strict=False)
    return total(_numbers([Grid([[value for test, value in pairs if meets(test)]])]))


# These take ranges whole.
TOTALS: dict[str, Callable[..., Scalar]] = {
    "SUM": lambda *values: total(_numbers(values)),
    "SUMSQ": lambda *values: total([x**2 for x in _numbers(values)]),
    "PRODUCT": lambda *values: reduce(operator.mul, _numbers(values) or [constant(0)]),
    "AVERAGE": lambda *values: total(_numbers(values)) / len(_numbers(values)),
    "MIN": partial(_extreme, min),
    "MAX": partial(_extreme, max),
    "COUNT": lambda *values: constant(sum(isinstance(v, Node) for v in _flat(values))),
    "COUNTA": lambda *values: constant(sum(v is not None for v in _flat(values))),
    "AND": lambda *values: all(_truths(values)),
    "OR": lambda *values: any(_truths(values)),
    "SUMPRODUCT": _sum_of_products,
    "SUMIF": _sum_if,
}


def position(wanted: Scalar, values: Iterable[Scalar], way: float) -> int:
    """As MATCH, from 0: `way` is 0 for an equal value, 1 in rising order and -1 in falling."""
    key, found = order(wanted), None
    for n, value in enumerate(values):
        if type(value) is type(wanted):
            if order(value) == key and not way:
                return n
            if way and (order(value) > key if way > 0 else order(value) < key):
                break
            found = n if way else None
    if found is None:
        raise Failed("#N/A")
    return found
