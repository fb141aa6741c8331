"""Bauer's table and the summary, as text."""

import textwrap
from collections.abc import Sequence

from bauer.cli.terminal import aligned, printable
from bauer.engine.result import Result
from bauer.units import in_words, readable

# Consoles misplace a combining tilde, so it follows its letter.
_HEADERS = ("n", "b", "h", "y", "A", "sum h", "sum A", "h~", "Y~", "d~", "Z")
_SYMBOLS = {"Ỹ": "Y~", "Ỹf": "Yf", "ȳ": "yc", "α": "a"}


def describe(results: Sequence[Result], in_cm: bool) -> str:
    blocks: list[str] = []
    for result in results:
        title = f"Bending about {result._about}. Sizes in {in_words(result.units)}."
        blocks += title, _table(result), _summary(result, in_cm)
    notes = dict.fromkeys(note for result in results for note in result.notes)
    return "\n\n".join([*blocks, *(textwrap.fill(note, 79) for note in notes)])


def _table(result: Result) -> str:
    bands = result._section.rows(result.axis if result._angle is None else result._angle)
    names = [printable(band.name) for band in bands]
    is_as_typed = not result._section.parts and result._angle is None
    digits = 10 if is_as_typed else 5
    lines = [[*_HEADERS, ""]]
    for row, name in zip(result.rows, names, strict=True):
        n, b, h, *worked = row
        cells = ["-" if value is None else _tidy(value, result) for value in worked]
        if row.lever_arm is None:
            cells[-2] = "axis"
        lines.append([str(n), readable(b, digits), readable(h, digits), *cells, name])
    return aligned(lines, ">" * len(_HEADERS) + "<")


def _tidy(value: float, result: Result) -> str:
    is_rounding_noise = abs(value) < 1e-11 * min(result.depth, result.area, result.plastic_modulus)
    return readable(0 if is_rounding_noise else value)


def _summary(result: Result, in_cm: bool) -> str:
    lines = (
        (label, _SYMBOLS.get(symbol, symbol), amount)
        for label, symbol, amount in result._lines(in_cm)
    )
    return aligned([[label, f"{symbol:>3} = {amount}"] for label, symbol, amount in lines], "<<")
