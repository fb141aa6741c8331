"""What Excel demands of an .xlsx file, read from its XML without openpyxl.

See Microsoft's "Excel specifications and limits", [MS-OI29500] 2.1.613 for validation, and
[MS-XLSB] 2.5.166 for names. The order of a worksheet's elements is the Open XML SDK's.
"""

import math
import posixpath
import re
from itertools import combinations
from xml.etree import ElementTree
from zipfile import ZipFile

ORDER = (
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection"
    " protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells"
    " phoneticPr conditionalFormatting dataValidations hyperlinks printOptions pageMargins"
    " pageSetup headerFooter rowBreaks colBreaks customProperties cellWatches ignoredErrors drawing"
    " legacyDrawing legacyDrawingHF drawingHF picture oleObjects controls webPublishItems"
    " tableParts extLst"
)
ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
SPACE = "{http://www.w3.org/XML/1998/namespace}space"
LITERAL = re.compile(r'"(?:[^"]|"")*"')
SHEET = re.compile(r"(?:'((?:[^']|'')+)'|(?<![#\w])([\w.\[\]]+))!")


def breaches(path):
    with ZipFile(path) as package:
        names, parts = package.namelist(), {}
        for name in (name for name in names if name.endswith((".xml", ".rels", ".vml"))):
            try:
                parts[name] = ElementTree.fromstring(package.read(name))
            except ElementTree.ParseError:
                return [f"{name}: is not XML"]
    book = parts["xl/workbook.xml"]
    sheets = [sheet.get("name") for sheet in book.iterfind(".//{*}sheet")]
    links = len(book.findall(".//{*}externalReference"))
    known = {*sheets, *(f"[{n + 1}]" for n in range(links))}
    found = [*of_package(names, parts), *of_workbook(book, sheets)]
    for name, part in parts.items():
        said = [*of_text(part), *(of_sheet(part) if tag(part) == "worksheet" else ())]
        for element in part.iter():
            if tag(element) in ("f", "formula", "formula1", "formula2", "definedName"):
                said += of_formula(element.text or "", known)
            elif tag(element) == "hyperlink":
                said += of_formula(element.get("location", ""), known)
        found += (f"{name}: {breach}" for breach in dict.fromkeys(said))
    return found


def tag(element):
    return element.tag.rpartition("}")[2]


def length(text):
    return len(text.encode("utf-16-le")) // 2


def place(cell):
    """The row and the column, or None for what is not a cell's address."""
    if not (match := re.fullmatch(r"([A-Z]{1,3})([1-9]\d*)", cell)):
        return None
    column = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(match[1][::-1]))
    return (int(match[2]), column) if column <= 16_384 and int(match[2]) <= 1_048_576 else None


def of_package(names, parts):
    types = {kind.get("PartName"): kind.get("ContentType") for kind in parts["[Content_Types].xml"]}
    if types["/xl/workbook.xml"] != WORKBOOK:
        yield "the content type is not that of .xlsx"
    yield from (f"{name} is missing" for name in types if name and name[1:] not in names)
    for name, part in parts.items():
        folder, file = posixpath.split(name)
        links = parts.get(f"{folder}/_rels/{file}.rels", ())
        if {e.get(LINK) for e in part.iter()} - {None, *(link.get("Id") for link in links)}:
            yield f"{name}: uses a link that it lacks"
        for link in (link for link in links if link.get("TargetMode") != "External"):
            if posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:] not in names:
                yield f"{name}: links to a missing part"
        if part.get("tableType") == "queryTable" and not len(links):
            yield f"{name}: has lost its query"


def of_workbook(book, sheets):
    for name in sheets:
        if not 0 < length(name) <= 31 or re.search(r"(?i)[][:*?/\\]|^'|'$|^history$", name):
            yield f"bad sheet name {name}"
    names = [(n.get("name"), n.get("localSheetId")) for n in book.iterfind(".//{*}definedName")]
    for listed in (sheets, names):
        if len({str(each).casefold() for each in listed}) < len(listed):
            yield "a name is used twice"
    for name, _ in names:
        is_reserved = re.match(r"(?i)[rc]\d|(r|c|rc|true|false)$|rc\d", name) or place(name.upper())
        if is_reserved or not re.fullmatch(r"[^\W\d][\w.]{0,254}", name):
            yield f"bad defined name {name}"
    active = int(book.find(".//{*}workbookView").get("activeTab", 0))
    if book.findall(".//{*}sheet")[active].get("state", "visible") != "visible":
        yield "the active sheet is hidden"


def of_text(part):
    for path in (".//{*}is", ".//{*}si", ".//{*}comment"):
        if any(length("".join(text.itertext())) > 32_767 for text in part.iterfind(path)):
            yield "text is too long"
    for text in part.iterfind(".//{*}r/{*}t"):
        if not (text.text if text.get(SPACE) else (text.text or "").strip()):
            yield "a run of text is empty"


def of_formula(formula, sheets):
    if length(formula) > 8192:
        yield "a formula is too long"
    if any(length(literal) - 2 > 255 for literal in LITERAL.findall(formula)):
        yield "text in a formula is too long"
    bare = LITERAL.sub("0", formula)
    for quoted, plain in SHEET.findall(bare):
        name = quoted.replace("''", "'") or plain
        if (name[: name.find("]") + 1] or name) not in sheets:
            yield f"a formula refers to {name}, which is missing"
    commas = [0]
    for mark in re.findall('[(),"]', SHEET.sub("", bare)):
        if mark == '"' or (mark == ")" and len(commas) == 1):
            commas.append(0)
            break
        commas = {"(": [*commas, 0], ")": commas[:-1], ",": [*commas[:-1], commas[-1] + 1]}[mark]
        if len(commas) > 65 or commas[-1] >= 255:
            yield "a formula is nested too deeply, or has too many arguments"
    if len(commas) > 1:
        yield "a formula is unbalanced"


def of_sheet(sheet):
    order = [ORDER.split().index(tag(element)) for element in sheet]
    if order != sorted(order):
        yield "elements are out of order"
    yield from of_cells(sheet.findall(".//{*}c"))
    columns = sheet.findall(".//{*}col")
    if any(float(column.get("width", 0)) > 255 for column in columns):
        yield "a column is too wide"
    if any(float(row.get("ht", 0)) > 409.5 for row in sheet.iterfind(".//{*}row")):
        yield "a row is too high"
    merged = [[*map(place, m.get("ref").split(":"))] for m in sheet.iterfind(".//{*}mergeCell")]
    for (a, b), (c, d) in combinations(merged, 2):
        if all(a[k] <= d[k] and c[k] <= b[k] for k in (0, 1)):
            yield "merged cells overlap"
    for rule in sheet.iterfind(".//{*}dataValidation"):
        limits = {"errorTitle": 32, "promptTitle": 32, "error": 224, "prompt": 255}
        if any(length(rule.get(name, "")) > most for name, most in limits.items()):
            yield "a validation's message is too long"
    if any("!" in LITERAL.sub("", f.text) for f in sheet.iterfind(".//{*}cfRule/{*}formula")):
        yield "a conditional format refers to another sheet"
    if any(length(line.text or "") > 255 for line in sheet.iterfind("{*}headerFooter/*")):
        yield "a header or footer is too long"
    if len(sheet.findall(".//{*}hyperlink")) > 65_530:
        yield "too many hyperlinks"


def of_cells(cells):
    places = [place(cell.get("r")) for cell in cells]
    if None in places or places != sorted(set(places)):
        yield "cells are misplaced"
    for cell in cells:
        kind, value = cell.get("t", "n"), cell.findtext("{*}v")
        if value and kind == "e" and value not in ERRORS:
            yield f"unknown error {value}"
        if value and kind == "n" and not math.isfinite(float(value)):
            yield f"bad number {value}"
