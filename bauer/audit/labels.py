"""Which words belong to a cell: those before it on its line, or those at the head of its column."""

import re
from functools import cached_property
from itertools import takewhile

from bauer.audit.claims import Label, fold, is_unit, understand
from bauer.spreadsheet.book import Address
from bauer.spreadsheet.functions import is_numeric_text
from bauer.spreadsheet.graph import Graph

_FARTHEST_LEFT, _WIDEST_GAP, _FARTHEST_RIGHT = 70, 12, 5
_LONGEST_TEXT, _LONGEST_UNIT = 200, 17  # characters
_MOST_TEXTS = 4  # in one label
_ARITHMETIC = re.compile(r"[\d\W_xπ]*")  # between the numbers of a sum that is spelt out


class Labels:
    def __init__(self, graph: Graph) -> None:
        self.book, self._pattern = graph.book, graph.pattern
        self.known: dict[Address, Label] = {}
        self._heads: dict[Address, tuple[str, ...]] = {}

    def __call__(self, cell: Address) -> Label:
        if cell not in self.known:
            self.known[cell] = self._read(cell)
        return self.known[cell]

    def is_wordless(self, sheet: str) -> bool:
        return sheet not in self._worded

    @cached_property
    def _worded(self) -> set[str]:
        return {
            c.sheet
            for c, held in self.book.cells.items()
            if type(held.value) is str and not is_numeric_text(held.value)
        }

    def heading(self, cell: Address) -> str:
        return " ".join(self._head(cell)[-1:])

    def line_name(self, cell: Address) -> str:
        """The words that start the cell's row and head its column, such as a plate's name."""
        return " ".join((self._before(cell)[0], *self._head(cell)))

    def _text(self, sheet: str, row: int, column: int) -> str | None:
        """None for a blank, and empty for a number."""
        cell = self.book.cells.get(Address(sheet, row, column))
        if cell is None or not isinstance(cell.value, str) or is_numeric_text(cell.value):
            return "" if cell else None
        return cell.value.strip()[:_LONGEST_TEXT] or None

    def _read(self, cell: Address) -> Label:
        before, is_next_to_it = self._before(cell)
        held = self.book.cells.get(cell)
        units = (*self._after(cell), *re.findall(r'"([^"]*)"', held.number_format if held else ""))
        on_its_line = understand(before, units)
        left = cell._replace(column=cell.column - 1)
        is_filled_across = self._pattern(cell) and self._pattern(cell) == self._pattern(left)
        is_telling = on_its_line.claims or on_its_line.objects or on_its_line.unit
        if (is_next_to_it and is_telling) or (
            is_filled_across and (on_its_line.claims or on_its_line.unit)
        ):
            return on_its_line
        head = self._head(cell)
        at_its_head = understand(" ".join(head), (*units, *reversed(head)))
        if at_its_head.claims or at_its_head.is_foreign or not before:
            is_a_part = understand("area " + before).objects and not on_its_line.claims
            return at_its_head._replace(objects=at_its_head.objects or is_a_part)
        is_row_name = on_its_line.claims or is_next_to_it or not (head or units)
        return on_its_line if is_row_name else at_its_head

    def _before(self, cell: Address) -> tuple[str, bool]:
        """The nearest words on the left, and whether they are this cell's alone."""
        found: list[str] = []
        gap = passed = 0  # the blanks in a row, and the numbers so far
        is_spelt_out = False
        for column in range(cell.column - 1, max(0, cell.column - _FARTHEST_LEFT), -1):
            text = self._text(cell.sheet, cell.row, column)
            is_apart = bool(gap and found)
            gap = gap + 1 if text is None else 0
            if gap > _WIDEST_GAP or (text == "" and found):
                break
            if text == "":
                passed += 1
            elif text and _ARITHMETIC.fullmatch(fold(text)) and (text not in "xX" or passed):
                is_spelt_out |= not passed and "=" in fold(text)
            elif text and is_unit(text) and self._text(cell.sheet, cell.row, column - 1) == "":
                # The unit of the number before: this may be the same result in another unit.
                if found:
                    break
            elif text and is_apart and understand(found[0]).claims and not understand(text).claims:
                break  # the label of something else
            elif text:
                found.append(text)
        return " ".join(reversed(found[:_MOST_TEXTS])), not passed or is_spelt_out

    def _after(self, cell: Address) -> tuple[str, ...]:
        """The next text on the right, if it is a unit."""
        for column in range(cell.column + 1, cell.column + _FARTHEST_RIGHT):
            if (text := self._text(cell.sheet, cell.row, column)) is not None:
                label = understand("", (text,))
                is_a_label = text.endswith(("=", ":")) or understand(text).claims
                is_short = len(text) <= _LONGEST_UNIT and not is_a_label
                return (text,) if is_short and (label.unit or label.is_foreign) else ()
        return ()

    def _head(self, cell: Address) -> tuple[str, ...]:
        """Up to three lines of text above the column of numbers in which the cell stands."""
        sheet, row, column = cell
        pattern, passed = self._pattern(cell), []
        while row > 1 and (place := Address(sheet, row, column)) not in self._heads:
            passed.append(place)
            above = self._text(sheet, row - 1, column)
            if above and pattern and self._pattern(Address(sheet, row - 1, column)) == pattern:
                above = ""  # the same formula, which gives words there
            if above or (above is None and self._text(sheet, row - 2, column) is None):
                break
            row -= 1
        head = self._heads.get(Address(sheet, row, column))
        if head is None:
            lines = (self._text(sheet, row - n, column) or "" for n in (1, 2, 3))
            head = tuple(takewhile(bool, lines))[::-1]
        self._heads |= dict.fromkeys(passed, head)
        return head
