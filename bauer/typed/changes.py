"""Words that change a section: W18X35 coped 2, IPE 300 corroded 1.5, L4X4X1/4 turned 45."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from bauer.errors import InputError
from bauer.section.section import Section
from bauer.typed import lengths
from bauer.units import convert_length

_LONGEST = 1000  # characters, beyond which the pattern would be slow
_LAST = re.compile(
    r"(.*\S),? +(coped|corroded|turned) +((?:[a-z]+ +){0,3})([-−+\d.].*)", re.IGNORECASE
)


class Change(NamedTuple):
    verb: str
    where: str
    amount: str

    def size(self, units: str, decimal: str | None) -> float:
        is_turn = self.verb == "turned"
        amount = re.sub(" ?(°|deg|degrees)$", "", self.amount) if is_turn else self.amount
        value, unit, *_ = lengths.parse_length(amount, self.verb, lengths.decimal_mark(decimal))
        return value if is_turn else convert_length(value, unit or units, units)


def split_changes(text: str) -> tuple[str, list[Change]]:
    """The text before the first change, and the changes in their order."""
    changes: list[Change] = []
    while len(text) < _LONGEST and (last := _LAST.fullmatch(text.strip())):
        text = last[1].removesuffix(",")
        verb, where, amount = (" ".join(words.lower().split()) for words in last.groups()[1:])
        changes.insert(0, Change(verb, where.removesuffix("by").strip(), amount))
    return text, changes


def changed(section: Section, changes: Sequence[Change], decimal: str | None) -> Section:
    for verb, run in groupby(changes, lambda change: change.verb):
        sizes = [(change.where, change.size(section.units, decimal)) for change in run]
        if verb == "corroded":  # all at once, because corrosion leaves the parts without names
            if len(dict(sizes)) < len(sizes):
                raise InputError(
                    "corroded is given twice for the same faces. Give their whole loss"
                )
            section = section.corroded(dict(sizes))
            continue
        for where, size in sizes:
            is_turn = verb == "turned"
            section = section.rotated(size) if is_turn else section.coped(size, side=where or "top")
    return section
