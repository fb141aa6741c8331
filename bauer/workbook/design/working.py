"""What a design sheet holds: lines, and perhaps a table that follows the rows of the calculation.

In a template, {My} is the cell of the line with that symbol, and {area} the section's result of
that name. In a column's template, {key} may also be a column's cell in the same row, {all_key} all
of it, and {earlier_key} the part above. {kL} and {kF} turn shown lengths and forces into own units.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bauer.design.basis import Design, Factor
from bauer.engine.notes import SCOPE
from bauer.quantities import LENGTH, NUMBER, Kind
from bauer.workbook import formulas

FAILS = "FAILS: "


class Line(NamedTuple):
    symbol: str
    label: str
    kind: Kind
    content: str | float | None  # a template, or an input in the section's own units
    right: float | None = None  # what bauer makes it
    name: str = ""  # in Python and JSON, and of the cell
    may_be: str = "{0}>0"  # of an input
    is_constant: bool = False  # a number that is not to be edited


class Column(NamedTuple):
    key: str
    label: str
    kind: Kind
    template: str


@dataclass(frozen=True)
class Working:
    name: str
    title: str
    groups: Mapping[str, Sequence[Line]]
    verdict: str = f'"{formulas.PASSED}"'
    right_verdict: str = formulas.PASSED
    columns: Sequence[Column] = ()
    doubts: Sequence[str] = ()
    notes: Sequence[str] = ()
    tiny: Sequence[str] = ()  # the lines to show in powers of ten
    guards: Sequence[tuple[str, str]] = ()  # what must hold, and what to say if it does not
    is_hidden: bool = False
    scope: str = SCOPE
    follows_the_status: bool = True  # not if the section's status follows from this sheet


def given(design: Design, name: str, symbol: str, may_be: str = "{0}>0") -> Line:
    """An input that is an attribute of the result."""
    return Line(symbol, *design._shown()[name], getattr(design, name), name=name, may_be=may_be)


def worked(design: Design, name: str, symbol: str, template: str) -> Line:
    """A formula that must give an attribute of the result."""
    return Line(symbol, *design._shown()[name], template, getattr(design, name), name)


def linked(design: Design, **symbols: str) -> list[Line]:
    """Attributes that are also results of the section."""
    return [worked(design, name, symbol, f"{{{name}}}") for name, symbol in symbols.items()]


def factor_line(factor: Factor) -> Line:
    rule = "{0}>0,{0}<=1" if factor.multiplies else "{0}>=1"
    return Line(factor.symbol, factor.label, NUMBER, factor.value, name=factor.name, may_be=rule)


def factored(factor: Factor, capacity: str) -> str:
    return f"{capacity}{'*' if factor.multiplies else '/'}{{{factor.symbol}}}"


def row_columns() -> list[Column]:
    """The calculation's rows. INDEX counts by position, so it follows inserted and deleted rows."""

    def of_row(column: str, times: str = "1") -> str:
        return f"IF({{n}}<ROWS({column})-1,INDEX({column},{{n}}+1)*{times},0)"

    return [
        Column("b", "Width", LENGTH, of_row("{calc_C}")),
        Column("h", "Height", LENGTH, of_row("{calc_D}")),
        Column("top", "Top edge", LENGTH, of_row("{calc_G}", "({h}>0)")),
    ]
