"""Recalculation. This is the only module that knows formualizer."""

from collections.abc import Iterable
from functools import cache

import formualizer

from bauer.spreadsheet.book import Address, Book, ErrorValue
from bauer.spreadsheet.formula import Formula, Unreadable, resolve

_ERRORS = {
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}
_UNTRACEABLE = {"INDIRECT", "OFFSET"}


def with_stored_values(xlsx: bytes) -> bytes:
    """The same file, with the value of each formula stored beside it."""
    return bytes(formualizer.recalculate_xlsx_bytes(xlsx)["bytes"])


class Calculator:
    """Works out `targets` and the cells that they depend on, in memory.

    A formula that cannot be worked out keeps its stored value, and `obstacles` says why.
    """

    def __init__(self, book: Book, targets: Iterable[Address]) -> None:
        self.book = book
        self.formulas: dict[Address, Formula] = {}
        self.precedents: dict[Address, tuple[Address, ...]] = {}
        self.obstacles: dict[Address, str] = {}
        self._engine = formualizer.Workbook(mode=formualizer.WorkbookMode.Ephemeral)
        for sheet in book.sheets:
            self._engine.add_sheet(sheet)
        waiting = [address for address in targets if address in book.cells]
        while waiting:
            address = waiting.pop()
            if address not in self.precedents:
                self.precedents[address] = self._load(address)
                waiting += self.precedents[address]

    def value(self, address: Address) -> object:
        value = self._engine.evaluate_cell(*address)
        if isinstance(value, dict):
            kind = str(value.get("kind"))
            return ErrorValue(_ERRORS.get(kind, f"#{kind.upper()}!"))
        return value

    def upstream(self, address: Address) -> set[Address]:
        """`address` and every cell that it depends on."""
        found, waiting = {address}, [address]
        while waiting:
            new = set(self.precedents.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found

    def _load(self, address: Address) -> tuple[Address, ...]:
        value, text, _ = self.book.cells[address]
        if text:
            try:
                formula = resolve(self.book, address, text)
                for name in sorted(formula.functions):
                    if name in _UNTRACEABLE or not _is_known(name):
                        raise Unreadable(f"uses {name}, which bauer cannot work out")
                self._engine.set_formula(*address, formula.text)
            except Unreadable as reason:
                self.obstacles[address] = str(reason)
            except RuntimeError as error:
                circular = "#CIRC" in str(error)
                self.obstacles[address] = "refers to itself" if circular else "cannot be parsed"
            else:
                self.formulas[address] = formula
                filled = (a for area in formula.areas for a in self.book.filled(area))
                return tuple(dict.fromkeys(filled))
        if isinstance(value, ErrorValue):
            self._engine.set_formula(*address, f"={value if value in _ERRORS.values() else '#N/A'}")
        elif value is not None:
            self._engine.set_value(*address, float(value) if type(value) is int else value)
        return ()


@cache
def _is_known(function: str) -> bool:
    engine = formualizer.Workbook(mode=formualizer.WorkbookMode.Ephemeral)
    engine.add_sheet("S")
    try:
        engine.set_formula("S", 1, 1, f"={function}(1)")
        value = engine.evaluate_cell("S", 1, 1)
    except RuntimeError:
        return False
    return not (isinstance(value, dict) and value.get("kind") == "Name")
