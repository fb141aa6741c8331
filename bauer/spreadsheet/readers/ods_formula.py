"""OpenFormula, in which .ods files hold formulas, put into Excel's words."""

import re

from bauer.spreadsheet.notation import UNREADABLE, is_like_a_cell, on_sheets

_QUOTED = r"'(?:[^']|'')*+'"
_BRACKETS = rf"\[(?:{_QUOTED}|[^]'])*+\]"
_WORD = r"[^\W\d][\w.]*+"
_TOKEN = re.compile(
    rf'"(?:[^"]|"")*+"|#[A-Z/0]+[!?]?|\d[\d.]*+(?:[Ee][-+]?\d+)?'  # these stay as they are
    rf"|(?P<cells>{_BRACKETS})|(?P<function>{_WORD})(?=\s*\()"
    rf"|(?:\$?(?P<sheet>{_QUOTED})\.|\$(?P<plain>\w+)\.)?(?:\$\$)?(?P<name>{_WORD})|.",
    re.DOTALL,
)
_END = rf"\$?({_QUOTED}|[^.':]*)\.(\$?[A-Za-z]*\$?\d*)"
_CELLS = re.compile(rf"(?:({_QUOTED})#)?{_END}(?::(?:{_QUOTED}#)?{_END})?")
_SIGNS = {";": ",", "|": ";", "~": ",", "!": " "}
# Where the same name means another function in Excel.
_FUNCTIONS = {
    **{name: f"_xlfn.{name}.MATH" for name in ("CEILING", "FLOOR")},
    **{f"COM.MICROSOFT.{name}": name for name in ("CEILING", "FLOOR")},
    **{"FDIST": "_xlfn.F.DIST", "FINV": "_xlfn.F.INV", "FORMULA": "_xlfn.FORMULATEXT"},
}


def excel_formula(text: str, files: dict[str, int]) -> str:
    """`files` numbers the other workbooks that formulas refer to, and grows."""
    if text.startswith("msoxl:="):
        return text.removeprefix("msoxl:")
    words = ["="]
    calls: list[int | None] = []  # for each open bracket of a function, where its argument starts
    unions: set[int | None] = set()
    for token in _TOKEN.finditer(re.sub(r"^(\w+:=|of:|=)", "", text)):
        word = token[0]
        if token["cells"]:
            if not (word := excel_reference(word[1:-1], files)):
                return UNREADABLE
        elif token["function"]:
            usual = word.upper().replace("COM.MICROSOFT.", "_xlfn.").removeprefix("LEGACY.")
            word = _FUNCTIONS.get(word.upper(), usual)
        elif token["name"]:
            sheet = token["sheet"] or token["plain"]
            word = (on_sheets(_unquoted(sheet)) if sheet else "") + excel_name(token["name"])
        elif word == "(":
            calls.append(len(words) + 1 if words[-1][-1:].isalnum() else None)
        elif word == "~" and calls:
            unions.add(calls[-1])
        elif word in ";)" and calls:
            start = calls.pop()
            if start and start in unions:  # Excel would take its parts for separate arguments
                words[start], words[-1] = "(" + words[start], words[-1] + ")"
            if word == ";":
                calls.append(start and len(words) + 1)
        words.append(_SIGNS.get(word, word))
    return "".join(words)


def excel_name(name: str) -> str:
    """Only brackets tell the name Ixx1 from the cell, and Excel's formulas have none."""
    return "_" + name if name[-1:].isdigit() and is_like_a_cell(name) else name


def excel_reference(text: str, files: dict[str, int]) -> str:
    """Excel's spelling of a reference such as $Sheet1.A1:.B2, or empty if it cannot be read."""
    if "#REF!" in text:
        return "#REF!"
    if not (match := _CELLS.fullmatch(text)):
        return ""
    file, sheet, first, last_sheet, last = match.groups("")
    link = files.setdefault(file, len(files) + 1) if file else 0
    sheets = map(_unquoted, (sheet, last_sheet or sheet))
    return (on_sheets(*sheets, link=link) if sheet else "") + first + (last and ":" + last)


def _unquoted(sheet: str) -> str:
    return sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
