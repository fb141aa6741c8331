"""The hidden sheets from which a rolled shape's sizes are looked up."""

from dataclasses import dataclass

from openpyxl import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from bauer.catalogue.entries import entries
from bauer.catalogue.lookup import named
from bauer.section.parts import Part
from bauer.spreadsheet import marks
from bauer.spreadsheet.book import column_letters
from bauer.units import convert_length
from bauer.workbook.items import tidy
from bauer.workbook.layout import STAMP

_FIRST_ROW = 3


@dataclass(frozen=True)
class ShapeList:
    sizes: dict[str, dict[str, float]]  # by name
    source: str

    @staticmethod
    def of(part: Part, units: str) -> "ShapeList | None":
        """The shapes of its kind in the table that it came from."""
        if not part.designation:
            return None
        own, found = {key: tidy(size) for key, size in part.dimensions.items()}, {}
        table = next((entry.table for entry in named(part.designation)), None)
        for entry in (e for e in entries() if e.table == table and e.row["shape"] == part.kind):
            given = entry.section().parts[0].dimensions
            found[entry.name] = {
                key: tidy(
                    size
                    if key == "flange_angle"
                    else convert_length(size, entry.table.units, units)
                )
                for key, size in given.items()
            }
        return ShapeList(found | {part.designation: own}, table.source if table else "its name")

    @property
    def _keys(self) -> list[str]:
        return list(next(iter(self.sizes.values())))

    def _column(self, number: int, n: int) -> str:
        letter, last = column_letters(number), _FIRST_ROW + len(self.sizes) - 1
        return f"{_title(n)}!${letter}${_FIRST_ROW}:${letter}${last}"

    def lookup(self, name: str, key: str, n: int) -> str:
        sizes = self._column(self._keys.index(key) + 2, n)
        return f'=IFERROR(INDEX({sizes},MATCH({name},{self._column(1, n)},0)),"not listed")'

    def offer(self, sheet: Worksheet, cell: str, n: int) -> None:
        choice = DataValidation("list", formula1=self._column(1, n), errorStyle="warning")
        choice.showErrorMessage = choice.allowBlank = True
        choice.errorTitle, choice.error = "Not in the list", "Type all its sizes below the name."
        choice.add(cell)
        sheet.add_data_validation(choice)

    def add_to(self, book: Workbook, n: int) -> None:
        sheet = book.create_sheet(_title(n))
        sheet.sheet_state = "hidden"
        sheet.append([f"{marks.HELPER_TITLE} These are sizes from {self.source}. {STAMP}"])
        sheet.append(["Name", *self._keys])
        for name, sizes in self.sizes.items():
            sheet.append([name, *sizes.values()])


def _title(n: int) -> str:
    return f"Shapes_{n + 1}" if n else "Shapes"
