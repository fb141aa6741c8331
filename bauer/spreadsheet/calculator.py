"""The only module that knows formualizer: it stores values, and works out the rarer functions."""

from functools import cache
from typing import Any

import formualizer

from bauer.spreadsheet.book import Address, ErrorValue
from bauer.spreadsheet.syntax import Unreadable

_ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?"}


def with_stored_values(xlsx: bytes) -> bytes:
    """The same file, with the value of each formula stored beside it."""
    return bytes(formualizer.recalculate_xlsx_bytes(xlsx)["bytes"])


@cache
def is_known(function: str) -> bool:
    try:
        return function != "TABLE" and call(function, [1]) != "#NAME?"
    except Unreadable:
        return True


def call(function: str, arguments: list[Any]) -> Any:
    """The arguments are plain values, or lists of rows of them. The result is one value."""
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    mode = formualizer.WorkbookMode.Ephemeral
    engine = formualizer.Workbook(
        config=formualizer.WorkbookConfig(mode=mode, eval_config=settings)
    )
    engine.add_sheet("In")
    engine.add_sheet("Out")
    top, references = 1, []
    for argument in arguments:
        if isinstance(argument, ErrorValue):
            return argument
        rows = argument if isinstance(argument, list) else [[argument]]
        engine.set_values_batch("In", top, 1, rows)
        last = Address("", top + len(rows) - 1, len(rows[0])).cell
        references.append(f"In!A{top}:{last}" if isinstance(argument, list) else f"In!A{top}")
        top += len(rows)
    try:
        engine.set_formula("Out", 1, 1, f"={function}({','.join(references)})")
        value = engine.evaluate_cell("Out", 1, 1)
    except RuntimeError:
        value = None
    spills = any(engine.get_value("Out", *place) is not None for place in ((1, 2), (2, 1)))
    if value is None or spills:
        raise Unreadable(f"uses {function} in a way that bauer cannot work out")
    if isinstance(value, dict):
        kind = str(value.get("kind"))
        return ErrorValue(_ERRORS.get(kind, f"#{kind.upper()}!"))
    return value
