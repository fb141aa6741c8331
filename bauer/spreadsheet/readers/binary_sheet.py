"""The formulas of an .xls or .xlsb sheet, which wait for those that their cells share."""

from collections.abc import Sequence

from bauer.spreadsheet.book import Address, Area
from bauer.spreadsheet.notation import UNREADABLE
from bauer.spreadsheet.readers.binary_formula import Code, Links, formula_text
from bauer.spreadsheet.readers.draft import Draft


class Formulas:
    """Rows and columns count from 0, as in the file."""

    def __init__(self, draft: Draft, links: Links, sheet: str) -> None:
        self.draft, self.links, self.sheet = draft, links, sheet
        self._cells: list[tuple[int, int, object, str, str | tuple[int, ...]]] = []
        self._groups: dict[tuple[int, ...], Code | None] = {}

    def add(
        self, row: int, column: int, value: object, look: str, code: Code | tuple[int, ...]
    ) -> None:
        """`code` is the cell's own, or else the place of the first cell of its group."""
        own = self._text(code, row, column) if isinstance(code, Code) else code
        self._cells.append((row, column, value, look, own))
        self.draft.expect(len(self._cells))

    def store(self, value: object) -> None:
        """Set the stored value of the latest formula."""
        row, column, _, look, own = self._cells[-1]
        self._cells[-1] = row, column, value, look, own

    def share(self, area: Area, code: Code | None) -> None:
        """Give `code` to the group that the latest formula starts. A what-if table has none."""
        row, column = self._cells[-1][:2]
        self._groups[row, column] = code
        self._groups.setdefault((area.top - 1, area.left - 1), code)
        if not (code and code.is_shared):
            self.draft.arrays[Address(self.sheet, row + 1, column + 1)] = area

    def put(self) -> None:
        """Put every formula into the draft, once the whole sheet has been read."""
        for row, column, value, look, own in self._cells:
            if not isinstance(own, str):
                code = self._groups.get(own)
                otherwise = "=TABLE()" if own in self._groups else UNREADABLE
                own = self._text(code, row, column) if code else otherwise
            self.draft.put(self.sheet, row + 1, column + 1, value, own, look)

    def _text(self, code: Code, row: int, column: int) -> str:
        return formula_text(code, self.links, self.sheet, row, column)


def define_names(draft: Draft, links: Links, codes: Sequence[tuple[int, Code]]) -> None:
    """Each of `links.own.names` has the number of its sheet, or 0, and its code."""
    sheets = dict(enumerate(links.own.sheets, 1))
    links.scopes = [sheets.get(scope, "") for scope, _ in codes]
    for name, sheet, (_, code) in zip(links.own.names, links.scopes, codes, strict=True):
        if code.tokens.data:
            draft.define(sheet, name, formula_text(code, links, sheet, 0, 0))


def area_from_zero(sheet: str, top: int, bottom: int, left: int, right: int) -> Area:
    """From corners in the file's order, which count from 0."""
    return Area(sheet, top + 1, left + 1, bottom + 1, right + 1)
