"""Rectangles as typed on a command line: 125x8 6x100 75x8."""

import re

from bauer.errors import InputError
from bauer.inputs import lengths
from bauer.section.section import Section

_BY = re.compile(r" ?[x×*✕] ?")


def parse_rectangles(text: str, units: str | None = None, decimal: str | None = None) -> Section:
    mark, pairs = lengths.decimal_mark(decimal), []
    for n, word in enumerate(_words(text), 1):
        sizes = word.split("x")
        if len(sizes) != 2 or not all(sizes):
            raise InputError(
                f"rectangle {n}: {word!r} is not a width and a height. Write it like 125x8"
            )
        pairs.append([lengths.parse_length(s, f"rectangle {n} ({word})", mark) for s in sizes])
    units = lengths.settle_units([length for pair in pairs for length in pair], units)
    return Section(tuple(lengths.rectangle_in(units, b, h) for b, h in pairs), units)


def _words(text: str) -> list[str]:
    """One word a rectangle, though a shell splits 125 x 8, 8x1 1/2 and 8x20 mm into several."""
    text = re.sub(r"[,;]( |$)", " ", _BY.sub("x", lengths.tidy(text)))
    words: list[str] = []
    for word in text.split():
        if words and _continues(words[-1], word):
            words[-1] += " " + word
        else:
            words.append(word)
    return words


def _continues(previous: str, word: str) -> bool:
    # In "8x1 1/2x15" the fraction must start a rectangle: no rectangle has three sizes.
    if "x" in previous and "x" in word:
        return False
    return bool(re.match(r"\d+/\d", word)) or word.split("x")[0] in lengths.UNIT_WORDS
