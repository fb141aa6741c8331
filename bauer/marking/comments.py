"""Add comments to a sheet. Each is text in one part, and a box in another."""

import re
from collections.abc import Mapping

from bauer.marking.markup import (
    ATTRIBUTES,
    LINKS,
    MAIN,
    PREFIX,
    appended,
    attribute,
    opening,
    prefixed,
    text_of,
    whole,
)
from bauer.marking.parts import SPREADSHEET, Parts
from bauer.spreadsheet.book import Address

_NO_COMMENTS = f'<comments xmlns="{MAIN}"><authors/><commentList/></comments>'
_DRAWING = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_SPACES = " ".join(
    f'xmlns:{prefix}="urn:schemas-microsoft-com:{name}"'
    for prefix, name in (("v", "vml"), ("o", "office:office"), ("x", "office:excel"))
)
_NO_BOXES = (
    f'<xml {_SPACES}><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{{}}"/>'
    "</o:shapelayout></xml>"
)
_BOX_TYPE = (
    f'<v:shapetype {_SPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202"'
    ' path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    f'<v:shape {_SPACES} id="_x0000_s{{}}" type="#_x0000_t202" fillcolor="#ffffe1"'
    ' style="position:absolute;width:320pt;height:{}pt;visibility:hidden" o:insetmode="auto">'
    '<v:fill color2="#ffffe1"/><v:textbox/><x:ClientData ObjectType="Note"><x:MoveWithCells/>'
    "<x:SizeWithCells/><x:AutoFill>False</x:AutoFill><x:Row>{}</x:Row><x:Column>{}</x:Column>"
    "</x:ClientData></v:shape>"
)
_TAG = re.compile(rf"<(/?){PREFIX}(\w+){ATTRIBUTES}(/?)>")
_AFTER_BOXES = {
    "legacyDrawingHF",
    "drawingHF",
    "picture",
    "oleObjects",
    "controls",
    "webPublishItems",
    "tableParts",
    "extLst",
    "AlternateContent",
}


def add_comments(parts: Parts, sheet: str, texts: Mapping[Address, str], author: str) -> None:
    """A cell that has a comment keeps it, below the new text."""
    part = parts.linked(sheet, "comments")
    if not part:
        content = SPREADSHEET.format("comments")
        part, _ = parts.add(sheet, "comments", "xl/comments{}.xml", _NO_COMMENTS, content)
    waiting = {address.cell: text for address, text in texts.items()}

    def joined(comment: re.Match[str]) -> str:
        old = whole("text").search(comment[0])
        if not old or not (text := waiting.pop(attribute(comment[0], "ref") or "", None)):
            return comment[0]
        prefix = old[0][1 : old[0].index("text")]
        runs = whole("r").findall(old[0])
        runs = runs or [f"<{prefix}r>{t}</{prefix}r>" for t in whole("t").findall(old[0])]
        new = "<text><r>{}</r>{}</text>".format(text_of(text + "\n\n"), "".join(runs))
        return comment[0].replace(old[0], prefixed(new, prefix))

    xml = whole("comment").sub(joined, parts[part])
    number = len(whole("author").findall(xml))
    new = (
        f'<comment ref="{cell}" authorId="{number}"><text>{text_of(text)}</text></comment>'
        for cell, text in waiting.items()
    )
    xml = appended(xml, "authors", f"<author>{author}</author>")
    parts[part] = appended(xml, "commentList", "".join(new))
    _add_boxes(parts, sheet, texts)


def _add_boxes(parts: Parts, sheet: str, texts: Mapping[Address, str]) -> None:
    own = opening("legacyDrawing").search(parts[sheet])
    link = parts.links(sheet).get((own and attribute(own[0], PREFIX + "id")) or "")
    if link and link.part in parts:
        part = link.part
    else:
        part, name = parts.add(sheet, "vmlDrawing", "xl/drawings/vmlDrawing{}.vml", "", _DRAWING)
        parts[part] = _NO_BOXES.format(100 + int(re.sub(r"\D", "", part)))  # a block of ids
        parts[sheet] = _with_link(whole("legacyDrawing").sub("", parts[sheet]), name)
    places = {(row - 1, column - 1) for _, row, column in texts}

    def unless_replaced(shape: re.Match[str]) -> str:
        place = re.search(r"(?s)Row>\s*(\d+).*Column>\s*(\d+)", shape[0])
        return "" if place and (int(place[1]), int(place[2])) in places else shape[0]

    xml = whole("shape").sub(unless_replaced, parts[part])  # an old box would be too small
    taken = [1024 * int(n) for n in re.findall(r'idmap[^>]* data="(\d+)', xml)]
    taken += map(int, re.findall(r"_x0000_s(\d+)", xml))
    boxes = (
        _BOX.format(number, min(60 + len(text) // 4, 400), row - 1, column - 1)
        for number, ((_, row, column), text) in enumerate(texts.items(), max([1024, *taken]) + 1)
    )
    kind = "" if 'id="_x0000_t202"' in xml else _BOX_TYPE
    parts[part] = appended(xml, "xml", kind + "".join(boxes))


def _with_link(sheet: str, link: str) -> str:
    """The sheet with a link to its boxes, at the place among its elements that Excel demands."""
    depth, at, start = 1, 0, sheet.rindex("<", 0, sheet.rindex("sheetData>"))
    for tag in _TAG.finditer(sheet, start):
        closes, name, is_empty = tag.groups()
        if closes:
            depth -= 1
        elif not is_empty:
            depth += 1
        if depth == 0 and name not in _AFTER_BOXES:
            at = tag.end()
    prefix = sheet[start + 2 : sheet.index("sheetData", start)]
    return f'{sheet[:at]}<{prefix}legacyDrawing xmlns:r="{LINKS}" r:id="{link}"/>{sheet[at:]}'
