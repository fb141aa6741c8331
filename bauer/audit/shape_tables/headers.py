"""What the header of a column suggests. The column's values have the last word."""

import re
from functools import lru_cache
from typing import NamedTuple

from bauer.typed.lengths import tidy
from bauer.vocabulary import pattern, plain, says

_UNIT = re.compile(r"(mm|cm|(?<![a-z])(?:in|inch|m))\.? ?[\^(]?([2-6](?!\d))?(?![^\W_])")
_AXIS = r"(xx?|yy?|zz?|uu?|vv?|11|22|33|max|min)"
_SYMBOLS = {  # by the power of length
    1: rf"[ri]{_AXIS}|i|[ce][xyz]{{1,2}}|[xyz][csgp0o]?",
    2: r"[afs]|a[gx]|area",
    3: rf"[wsz](el|pl|e|p)?({_AXIS}(el|pl|[eptb12]|top|bot|max|min)?)?",
    4: rf"[ij]{_AXIS}?[0-2]?",
}


class Header(NamedTuple):
    text: str
    symbols: frozenset[str]
    named: frozenset[int]  # the powers of length that its symbols and words stand for
    unit: str
    unit_power: int
    is_size: bool
    is_radius: bool
    is_other: bool  # a mass, a resistance, a ratio
    is_altered: bool  # effective, net or the like, which need not follow from the sizes

    @property
    def powers(self) -> frozenset[int]:
        return self.named | {self.unit_power} - {0}

    @property
    def may_be_a_size(self) -> bool:
        return self.is_size or not (self.is_other or self.named or self.unit_power > 1)


@lru_cache(maxsize=4096)
def header_of(*cells: str) -> Header:
    """From the cells above a column, read downward."""
    cells = tuple(re.sub("(?<=[a-z]{3})(?=[A-Z])", " ", cell) for cell in cells)
    lines = [
        plain(tidy(cell)).replace("см", "cm").replace("мм", "mm").replace("_", " ")
        for cell in cells
    ]
    whole = " ".join(lines)
    # What stands above the symbol of a size is a title, or is shared with other columns.
    sizes = [n for n, line in enumerate(lines) if re.match(r"[hbdte][fw12]?\b(?! ?/)", line)]
    lines = lines[max(sizes, default=0) :]
    text = " ".join(lines)
    unit, power = (_UNIT.findall(text) or [("", "")])[-1]
    noise = r"(\bx|[×*])? ?10\^?\d+|\b(axis )?([xyz])-?\3 ?(axis)?$"
    bare = [re.sub(noise, " ", _UNIT.sub(" ", line)) for line in lines]
    words = (word for line in bare for word in (line, *line.split(), *re.split(r"[(\[]", line)))
    symbols = frozenset(re.sub(r"[^\w×*⌀]|\*$", "", word) for word in words)
    named = frozenset(
        n
        for n, symbol in _SYMBOLS.items()
        if says(f"length_to_the_{n}", text) or any(re.fullmatch(symbol, each) for each in symbols)
    )
    is_other = says("no_property", re.sub(r"/ ?(mm|cm|in)|\bi[xyz]? ?/ ?[vcy]\b", "", text))
    is_length = not power and not is_other and not named & {4}
    return Header(
        text=whole,
        symbols=symbols,
        named=named,
        unit=unit[:2],
        unit_power=int(power or 1) if unit else 0,
        is_size=is_length and any(map(pattern("any_size").fullmatch, symbols)),
        is_radius=is_length and any(map(pattern("any_radius").fullmatch, symbols)),
        is_other=is_other,
        is_altered=says("altered", text),
    )


def marks_a_table(value: object) -> bool:
    """Whether a cell may head a column of I, S or Z, which every table of shapes has."""
    return isinstance(value, str) and len(value) < 80 and _marks_a_table(value)


@lru_cache(maxsize=65536)
def _marks_a_table(text: str) -> bool:
    return bool(re.search(r"[^\W\d]", text) and header_of(text).powers & {3, 4})
