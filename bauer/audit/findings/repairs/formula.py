"""The small edits that might repair one formula, likeliest first."""

import re
from collections.abc import Iterator, Sequence, Set
from itertools import pairwise, product

from bauer.audit.fills import ACROSS, DOWN, Step, moved, target_of
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.graph import Change
from bauer.spreadsheet.syntax import corner_of, sheet_prefix, tokens_of, written

Edit = dict[Address, Change]

_SWAPS = {
    "+": ("-", "*"),
    "-": ("+", "*"),
    "*": ("/", "+", "-"),
    "/": ("*",),
    "^": ("*",),
    "<": ("<=", ">"),
    ">": (">=", "<"),
    "<=": ("<", ">="),
    ">=": (">", "<="),
    "MIN(": ("MAX(",),
    "MAX(": ("MIN(",),
    "(": ("ABS(",),
}
_BETWEEN_SUMS = (",", "=", "<", ">", "<=", ">=")
_NUMBERS = (2, 3, 4, 6, 12, 36, 64, 32, 8)  # as in the formulas for A, I and S
_LONGEST_BRACKET = 3  # terms


def anchors_of(token: str) -> tuple[bool, bool]:
    """Whether a reference has a $ before its row, and before its column."""
    _, fixed_row, _, fixed_column, _ = corner_of(token)
    return fixed_row, fixed_column


def _token(target: Address, home: Address, fixed_row: bool, fixed_column: bool) -> str:
    """A reference as a pattern holds it: its row and column, between two control characters."""
    row = f"${target.row}" if fixed_row else target.row - home.row
    column = f"${target.column}" if fixed_column else target.column - home.column
    return f"{sheet_prefix(target.sheet, home.sheet)}\x01{row},{column}\x02"


def _shifted(token: str, rows: int, columns: int) -> str:
    def shift(m: re.Match[str]) -> str:
        return f"\x01{m[1]}{int(m[2]) + rows},{m[3]}{int(m[4]) + columns}\x02"

    return re.sub(r"\x01(\$?)(-?\d+),(\$?)(-?\d+)\x02", shift, token)


class Formula:
    """One pattern, and the cells that share it. An edit is made in all of them."""

    def __init__(self, pattern: str, cells: Sequence[Address]) -> None:
        pairs = [pair for pair in tokens_of(pattern) if pair[0] != "space"]
        self.kinds, self.tokens = [kind for kind, _ in pairs], [text for _, text in pairs]
        self.cells, self.home, self.is_filled = cells, cells[0], len(cells) > 1

    def _with(self, start: int, stop: int, *new: str) -> Edit:
        """With these tokens in place of those from `start` up to `stop`."""
        pattern = "".join([*self.tokens[:start], *new, *self.tokens[stop:]])
        return {cell: written(pattern, cell) for cell in self.cells}

    def _bracketed(self, start: int, stop: int) -> Edit:
        return self._with(start, stop, "(", *self.tokens[start:stop], ")")

    def _reference(self, target: Address, is_anchored: bool) -> str:
        return _token(target, self.home, is_anchored, is_anchored)

    def _is_raised(self, n: int) -> bool:
        return self.tokens[n + 1 : n + 2] == ["^"]

    def _is_level(self, start: int, stop: int) -> bool:
        """Whether every bracket that these tokens open is shut among them."""
        tokens = self.tokens[start:stop]
        return sum(token.endswith("(") for token in tokens) == tokens.count(")")

    def places(self, kind: str) -> list[int]:
        return [n for n, each in enumerate(self.kinds) if each == kind]

    def is_in_range(self, n: int) -> bool:
        return ":" in self.tokens[n - 1 : n + 2]

    def range_end(self, n: int, step: Step, times: int) -> Edit:
        return self._with(n, n + 1, _shifted(self.tokens[n], step[0] * times, step[1] * times))

    def range_ends(self) -> Iterator[Edit]:
        for n in filter(self.is_in_range, self.places("cell")):
            for step, times in product((DOWN, ACROSS), (1, -1, 2, -2, 3)):
                yield self.range_end(n, step, times)

    def doubled(self, cell: Address) -> Edit:
        """With twice the cell taken away, wherever the formula takes it away."""
        tokens = list(self.tokens)
        for n in self.places("cell"):
            if tokens[n - 1] == "-" and target_of(tokens[n], self.home) == cell:
                tokens[n] = f"2*{tokens[n]}"
        return self._with(0, len(tokens), *tokens) if tokens != self.tokens else {}

    def redirected(self, old: Set[Address], new: Address) -> Edit:
        """With `new` wherever one of the `old` cells is read, except in a range."""
        single = [n for n in self.places("cell") if not self.is_in_range(n)]
        edit: Edit = {}
        for cell in self.cells:
            if wrong := [n for n in single if target_of(self.tokens[n], cell) in old]:
                tokens = (
                    _token(new, cell, *anchors_of(token)) if n in wrong else token
                    for n, token in enumerate(self.tokens)
                )
                edit[cell] = written("".join(tokens), cell)
        return edit

    def powers(self) -> Iterator[Edit]:
        """For a power that is wrong, left out, put in, or outside its bracket."""
        for n, token in enumerate(self.tokens):
            if self.kinds[n] == "number" and self.tokens[n - 1] == "^":
                yield from (self._with(n, n + 1, power) for power in "234" if power != token)
                yield self._with(n - 1, n + 1)
            match self.tokens[n : n + 7]:
                case ["(", outer, "-", bore, ")", "^", power]:
                    yield self._with(n, n + 7, f"({outer}^{power}-{bore}^{power})")
            is_base = token == ")" or (
                self.kinds[n] in ("cell", "name") and not self.is_in_range(n)
            )
            if is_base and not self._is_raised(n):
                yield from (self._with(n + 1, n + 1, "^", power) for power in "23")

    def references(self, pool: Sequence[Address]) -> Iterator[Edit]:
        """Anchored, or pointed at another cell: in one place, or wherever it stands."""
        for n in self.places("cell"):
            token = self.tokens[n]
            for new in self._references_for(n, pool):
                yield self._with(n, n + 1, new)
                if self.tokens.count(token) > 1 and self.tokens.index(token) == n:
                    everywhere = (new if each == token else each for each in self.tokens)
                    yield self._with(0, len(self.tokens), *everywhere)

    def _references_for(self, n: int, pool: Sequence[Address]) -> list[str]:
        token = self.tokens[n]
        target, anchors = target_of(token, self.home), anchors_of(token)
        near = [moved(target, step, way) for step in (DOWN, ACROSS) for way in (-1, 1)]
        others = near if self.is_in_range(n) else [*near, *pool]
        new = [_token(other, self.home, *anchors) for other in others]
        if self.is_filled:
            new += [self._reference(target, is_anchored) for is_anchored in (True, False)]
            new += [self._reference(other, is_anchored=True) for other in near]
        return [each for each in dict.fromkeys(new) if each != token]

    def signs(self) -> Iterator[Edit]:
        for n, token in enumerate(self.tokens[1:], 1):
            yield from (self._with(n, n + 1, other) for other in _SWAPS.get(token.upper(), ()))

    def numbers(self, pool: Sequence[Address]) -> Iterator[Edit]:
        """Another number, or else a cell of the pool in place of a size that was typed in."""
        for n in (n for n in self.places("number") if self.tokens[n - 1] != "^"):
            value = float(self.tokens[n])
            usual = _NUMBERS if value <= max(_NUMBERS) + 1 else ()
            others = dict.fromkeys((value - 1, value + 1, value / 10, value * 10, *usual))
            floor = 0 if self.tokens[n - 1] in "/," else 1  # a multiplier stays above 1
            kept = (other for other in others if other != value and other > floor)
            yield from (self._with(n, n + 1, f"{other:g}") for other in kept)
            if value not in (1, 2, 3, 12):
                yield from (self._with(n, n + 1, self._reference(c, self.is_filled)) for c in pool)

    def _terms(self) -> Iterator[list[tuple[int, int]]]:
        """For each sum, where each of its terms starts and stops. A term has its sign."""
        sums: list[list[int]] = [[1]]
        for n, token in enumerate([*self.tokens[1:], ")"], 1):
            if (token == ")" or token in _BETWEEN_SUMS) and sums:
                starts = [*sums.pop(), n]
                yield [(a, b) for a, b in pairwise(starts) if b > a]
            if token.endswith("(") or token in _BETWEEN_SUMS:
                sums.append([n + 1])
            elif token in ("+", "-") and sums and self.tokens[n - 1] not in "*/^":
                sums[-1].append(n)

    def deletions(self) -> Iterator[Edit]:
        for terms in self._terms():
            yield from (self._with(start, stop) for start, stop in terms if len(terms) > 1)

    def factors(self) -> Iterator[Edit]:
        """A half or a two that was left out or put in."""
        for n in (*self.places("cell"), *self.places("name")):
            if not self.is_in_range(n) and not self._is_raised(n):
                forms = ("({}/2)",) if self.tokens[n - 1] == "/" else ("2*{}", "{}/2")
                yield from (self._with(n, n + 1, form.format(self.tokens[n])) for form in forms)
        for start, stop in (term for terms in self._terms() for term in terms if len(terms) > 1):
            yield from (self._with(stop, stop, end) for end in ("/2", "*2", "/12"))
            if self.tokens[stop - 2 : stop] in (["/", "2"], ["*", "2"]) and stop - start > 2:
                yield self._with(stop - 2, stop)

    def brackets(self) -> Iterator[Edit]:
        """A pair that was left out, and then each pair taken away."""
        for terms in self._terms():
            for k, (start, stop) in enumerate(terms):
                opens = [n + 1 for n in self._signs_in(start, stop, "*/-")]
                for first, (_, last) in product(opens, terms[k + 1 : k + 1 + _LONGEST_BRACKET]):
                    yield self._bracketed(first, last)
                shuts = [n for n in self._signs_in(start, stop, "*/^") if n > start]
                for last, (first, _) in product(shuts, terms[max(0, k - _LONGEST_BRACKET) : k]):
                    yield self._bracketed(first + 1 if self.tokens[first] == "+" else first, last)
        for n in (n for n, token in enumerate(self.tokens) if token == "("):
            shut = next((m for m in range(n + 1, len(self.tokens)) if self._is_level(n, m + 1)), n)
            yield self._with(n, shut + 1, *self.tokens[n + 1 : shut])

    def _signs_in(self, start: int, stop: int, signs: str) -> Iterator[int]:
        """Where these signs stand in a term, outside its brackets."""
        return (
            n for n in range(start, stop) if self.tokens[n] in signs and self._is_level(start, n)
        )

    def insertions(self, pool: Sequence[Address]) -> Iterator[Edit]:
        """A cell of the pool as one more term of a sum, of a divisor, or of a power's base."""
        for terms in filter(None, self._terms()):
            (start, _), (_, stop) = terms[0], terms[-1]
            if ":" in self.tokens[start:stop] and stop - start == 3:
                continue  # a range
            for other, sign, end in product(pool, "+-", ("", "/2")):
                token = self._reference(other, self.is_filled and other.row != self.home.row)
                yield self._with(stop, stop, sign, token, end)
        lone = (n for n in self.places("cell") if self.tokens[n - 1] == "/" or self._is_raised(n))
        for n, other, sign in product(lone, pool, "+-"):
            token = self._reference(other, self.is_filled)
            yield self._with(n, n + 1, "(", self.tokens[n], sign, token, ")")
