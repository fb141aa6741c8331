"""The small edits that might repair a formula, likeliest first."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

from bauer.audit.fills import ACROSS, DOWN, Step, fits, moved, run_through, usual_pattern
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.functions import is_numeric_text
from bauer.spreadsheet.graph import Change, Graph
from bauer.spreadsheet.syntax import corner_of, sheet_prefix, tokens_of, written

Edit = dict[Address, Change]
Tokens = list[str]

_SIGNS = {
    **{"+": "-*", "-": "+*", "*": "/+-", "/": "*", "^": "*"},
    **{"<": ("<=", ">"), ">": (">=", "<"), "<=": ("<", ">="), ">=": (">", "<=")},
    **{"MIN(": ("MAX(",), "MAX(": ("MIN(",), "(": ("ABS(",)},
}
_NUMBERS = (2, 3, 4, 6, 12, 36, 64, 32, 8)
_LONGEST_BRACKET = 3  # terms
_MOST_REPLACED, _FARTHEST_TOTAL, _WIDEST = 12, 7, 15


def text_numbers(graph: Graph, cells: Iterable[Address]) -> Iterator[Edit]:
    texts = {c: graph.value(c) for c in cells if not graph.pattern(c)}
    numbers: Edit = {c: float(str(text)) for c, text in texts.items() if is_numeric_text(text)}
    yield from ({cell: number} for cell, number in numbers.items())
    yield from [numbers] * (len(numbers) > 1)


def neighbours_formulas(graph: Graph, cells: Sequence[Address]) -> Iterator[Edit]:
    """The formula beside a cell in its place, and then one formula through a whole run."""
    runs = set()
    for cell, step in product(cells, (DOWN, ACROSS)):
        own = graph.pattern(cell)
        beside = [graph.pattern(moved(cell, step, n)) for n in (-1, 1, -2, 2)]
        if own and own in beside[:2]:
            if own != beside[0] and (run := run_through(graph, cell, step)):
                runs.add(run)
            continue
        for pattern in dict.fromkeys(filter(None, beside[:2])):
            if pattern != own and (
                (beside.count(pattern) > 1 and graph.value(cell) is not None)
                or fits(graph, pattern, cell, step)
            ):
                yield {cell: written(pattern, cell)}
                if step == DOWN and _usual(graph, cell):  # as after a row was inserted
                    row = (moved(cell, ACROSS, n) for n in range(-_WIDEST, _WIDEST))
                    odd: Edit = {c: written(usual, c) for c in row if (usual := _usual(graph, c))}
                    yield from [odd] * (len(odd) > 1)
    for run in sorted(runs):
        for pattern in dict.fromkeys(filter(None, map(graph.pattern, run.cells))):
            edit: Edit = {c: written(pattern, c) for c in run.cells if graph.pattern(c) != pattern}
            yield from [edit] * (len(edit) > 1)


def column_totals(graph: Graph, cells: Iterable[Address]) -> Iterator[Edit]:
    """In place of a typed number, the sum of the filled formulas that are in line with it."""
    for cell, step, way in product(
        (c for c in cells if not graph.pattern(c) and graph.node(c)), (DOWN, ACROSS), (-1, 1)
    ):
        near = (moved(cell, step, way * n) for n in range(1, _FARTHEST_TOTAL))
        first = next((other for other in near if graph.pattern(other)), None)
        if (
            first
            and (run := run_through(graph, first, step))
            and (own := [c for c in run.cells if c != cell])
        ):
            yield {cell: f"=SUM({own[0].cell}:{own[-1].cell})"}


def whole_ranges(graph: Graph, formulas: Sequence["Formula"]) -> Iterator[Edit]:
    """A range that takes in the next cell too, where that has the formula of its last one."""
    for formula in formulas:
        for n in filter(formula.is_in_range, formula.places("cell")):
            way = -1 if formula.tokens[n + 1 : n + 2] == [":"] else 1
            end, other = (target_of(formula.tokens[k], formula.home) for k in (n, n - 2 * way))
            step = ACROSS if end.row == other.row else DOWN
            times, pattern = 0, graph.pattern(end)
            while pattern and graph.pattern(moved(end, step, times + way)) == pattern:
                times += way
            yield from [formula.range_end(n, step, times)] if times else ()


def _usual(graph: Graph, cell: Address) -> str:
    """The formula above and below, if the cell's own differs from it only in its references."""
    own, usual = (
        graph.pattern(cell),
        usual_pattern(graph, tuple(moved(cell, DOWN, n) for n in (-2, -1, 1))),
    )
    return usual if own and usual != own and _unplaced(own) == _unplaced(usual) else ""


def _unplaced(pattern: str) -> list[str]:
    return [kind if kind == "cell" else text for kind, text in tokens_of(pattern)]


def _token(target: Address, home: Address, fixed_row: bool, fixed_column: bool) -> str:
    row = f"${target.row}" if fixed_row else target.row - home.row
    column = f"${target.column}" if fixed_column else target.column - home.column
    return f"{sheet_prefix(target.sheet, home.sheet)}\x01{row},{column}\x02"


def target_of(token: str, home: Address) -> Address:
    sheet, fixed_row, row, fixed_column, column = corner_of(token)
    row, column = row + home.row * (not fixed_row), column + home.column * (not fixed_column)
    return Address(sheet or home.sheet, row, column)


def _shifted(token: str, rows: int, columns: int) -> str:
    def shift(m: re.Match[str]) -> str:
        return f"\x01{m[1]}{int(m[2]) + rows},{m[3]}{int(m[4]) + columns}\x02"

    return re.sub(r"\x01(\$?)(-?\d+),(\$?)(-?\d+)\x02", shift, token)


class Formula:
    """One pattern, and the cells that share it. An edit is made in all of them."""

    def __init__(self, pattern: str, cells: Sequence[Address]) -> None:
        pairs = [pair for pair in tokens_of(pattern) if pair[0] != "space"]
        self.kinds, self.tokens = [kind for kind, _ in pairs], [text for _, text in pairs]
        self.cells, self.home = cells, cells[0]

    def _with(self, start: int, stop: int, *new: str) -> Edit:
        pattern = "".join([*self.tokens[:start], *new, *self.tokens[stop:]])
        return {cell: written(pattern, cell) for cell in self.cells}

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
        """Wherever it takes this cell away, it takes twice that."""
        tokens = list(self.tokens)
        for n in self.places("cell"):
            if tokens[n - 1] == "-" and target_of(tokens[n], self.home) == cell:
                tokens[n] = f"2*{tokens[n]}"
        return self._with(0, len(tokens), *tokens) if tokens != list(self.tokens) else {}

    def powers(self) -> Iterator[Edit]:
        """One that is wrong, left out, put in, or outside its bracket."""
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
            if is_base and "^" not in self.tokens[n + 1 : n + 2]:
                yield from (self._with(n + 1, n + 1, "^", power) for power in "23")

    def references(self, pool: Sequence[Address]) -> Iterator[Edit]:
        """Anchored, or pointed at another cell: in one place, or wherever it stands."""
        for n in self.places("cell"):
            token, is_filled = self.tokens[n], len(self.cells) > 1
            target, (_, fixed_row, _, fixed_column, _) = (
                target_of(token, self.home),
                corner_of(token),
            )
            near = [moved(target, step, way) for step in (DOWN, ACROSS) for way in (-1, 1)]
            others = dict.fromkeys(near + ([] if self.is_in_range(n) else list(pool)))
            new = [_token(other, self.home, fixed_row, fixed_column) for other in others]
            if is_filled:
                new += [_token(target, self.home, fixed, fixed) for fixed in (True, False)]
                new += [_token(other, self.home, True, True) for other in near]
            for each in (each for each in dict.fromkeys(new) if each != token):
                yield self._with(n, n + 1, each)
                if self.tokens.count(token) > 1 and self.tokens.index(token) == n:
                    yield self._with(
                        0, len(self.tokens), *(each if t == token else t for t in self.tokens)
                    )

    def signs(self) -> Iterator[Edit]:
        for n, token in enumerate(self.tokens):
            yield from (self._with(n, n + 1, other) for other in _SIGNS.get(token.upper(), ()) if n)

    def numbers(self, pool: Sequence[Address]) -> Iterator[Edit]:
        for n in (n for n in self.places("number") if self.tokens[n - 1] != "^"):
            value = float(self.tokens[n])
            usual = _NUMBERS if value <= max(_NUMBERS) + 1 else ()
            others = dict.fromkeys((value - 1, value + 1, value / 10, value * 10, *usual))
            is_multiplier = self.tokens[n - 1] not in "/^,"
            kept = (other for other in others if other != value and other > is_multiplier)
            yield from (self._with(n, n + 1, f"{other:g}") for other in kept)
            for other in pool if value not in (1, 2, 3, 12) else ():  # a size that was typed in
                yield self._with(n, n + 1, _token(other, self.home, *[len(self.cells) > 1] * 2))

    def _terms(self) -> Iterator[list[tuple[int, int]]]:
        """For each sum, where each of its terms starts and stops. A term has its sign."""
        sums: list[list[int]] = [[1]]
        for n, token in enumerate([*self.tokens[1:], ")"], 1):
            if token in (")", ",", "=", "<", ">", "<=", ">=") and sums:
                starts = [*sums.pop(), n]
                yield [(a, b) for a, b in pairwise(starts) if b > a]
            if token.endswith("(") or token in (",", "=", "<", ">", "<=", ">="):
                sums.append([n + 1])
            elif token in ("+", "-") and sums and self.tokens[n - 1] not in "*/^":
                sums[-1].append(n)

    def deletions(self) -> Iterator[Edit]:
        for terms in self._terms():
            yield from (self._with(start, stop) for start, stop in terms if len(terms) > 1)

    def factors(self) -> Iterator[Edit]:
        """A half or a two that was left out or put in."""
        for n in (*self.places("cell"), *self.places("name")):
            is_base = "^" in self.tokens[n + 1 : n + 2]
            if not self.is_in_range(n) and not is_base:
                forms = ("({}/2)",) if self.tokens[n - 1] == "/" else ("2*{}", "{}/2")
                yield from (self._with(n, n + 1, form.format(self.tokens[n])) for form in forms)
        for start, stop in (term for terms in self._terms() for term in terms if len(terms) > 1):
            yield from (self._with(stop, stop, end) for end in ("/2", "*2", "/12"))
            if self.tokens[stop - 2 : stop] in (["/", "2"], ["*", "2"]) and stop - start > 2:
                yield self._with(stop - 2, stop)

    def brackets(self) -> Iterator[Edit]:
        for terms in self._terms():
            for k, (start, stop) in enumerate(terms):
                opens = [
                    n + 1
                    for n in range(start, stop)
                    if self.tokens[n] in "*/-" and _is_level(self.tokens[start:n])
                ]
                for first, (_, last) in product(opens, terms[k + 1 : k + 1 + _LONGEST_BRACKET]):
                    yield self._with(first, last, "(", *self.tokens[first:last], ")")
                shuts = [
                    n
                    for n in range(start + 1, stop)
                    if self.tokens[n] in "*/^" and _is_level(self.tokens[start:n])
                ]
                for last, (first, _) in product(shuts, terms[max(0, k - _LONGEST_BRACKET) : k]):
                    first += self.tokens[first] == "+"
                    yield self._with(first, last, "(", *self.tokens[first:last], ")")
        for n in (n for n, token in enumerate(self.tokens) if token == "("):
            shut = next(
                (m for m in range(n + 1, len(self.tokens)) if _is_level(self.tokens[n : m + 1])), n
            )
            yield self._with(n, shut + 1, *self.tokens[n + 1 : shut])

    def insertions(self, pool: Sequence[Address]) -> Iterator[Edit]:
        is_filled = len(self.cells) > 1
        for terms in (terms for terms in self._terms() if terms):
            start, stop = terms[0][0], terms[-1][1]
            if ":" in self.tokens[start:stop] and stop - start == 3:
                continue
            for other, sign, end in product(pool, "+-", ("", "/2")):
                token = _token(other, self.home, *[is_filled and other.row != self.home.row] * 2)
                yield self._with(stop, stop, sign, token, end)
        lone = (
            n
            for n in self.places("cell")
            if self.tokens[n - 1] == "/" or self.tokens[n + 1 : n + 2] == ["^"]
        )
        for n, other, sign in product(lone, pool, "+-"):
            yield self._with(
                n,
                n + 1,
                "(",
                self.tokens[n],
                sign,
                _token(other, self.home, is_filled, is_filled),
                ")",
            )


def replacements(
    graph: Graph, formulas: Sequence[Formula], results: Sequence[Address]
) -> Iterator[Edit]:
    """One of the section's results wherever another block's cell, or a blank, is read."""
    own = {cell for formula in formulas for cell in formula.cells}
    read = Counter(c for cell in own for c in graph.reads(cell))
    blanks = {cell for cell in read if cell not in graph.book.cells}
    groups = [{cell} for cell, count in read.items() if count > 1 and graph.pattern(cell)]
    for group, result in product([*groups[:_MOST_REPLACED], blanks], results):
        edit: Edit = {}
        for formula, cell in ((each, cell) for each in formulas for cell in each.cells):
            wrong = [
                n
                for n in formula.places("cell")
                if target_of(formula.tokens[n], cell) in group and not formula.is_in_range(n)
            ]
            new = (
                _token(result, cell, *corner_of(t)[1::2]) if n in wrong else t
                for n, t in enumerate(formula.tokens)
            )
            edit |= {cell: written("".join(new), cell)} if wrong else {}
        yield from [edit] * (len(edit) > 1)


def _is_level(tokens: Tokens) -> bool:
    """Whether every bracket that is opened is shut."""
    return sum(token.endswith("(") for token in tokens) == tokens.count(")")
