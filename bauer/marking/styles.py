"""Styles added to a workbook's own."""

from bauer.marking.markup import MAIN, appended, attribute, whole, with_attributes
from bauer.marking.parts import SPREADSHEET, Parts

_FILL = '<fill><patternFill patternType="{}">{}</patternFill></fill>'
_XF = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
_LISTS = {"fonts": "font", "fills": "fill", "cellXfs": "xf"}
BARE_STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts><font><sz val="10"/><name val="Arial"/></font></fonts>'
    f"<fills>{_FILL.format('none', '')}{_FILL.format('gray125', '')}</fills>"
    f"<borders><border/></borders><cellStyleXfs>{_XF}</cellStyleXfs><cellXfs>{_XF}</cellXfs>"
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class Styles:
    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        part = parts.linked(parts.main, "styles")
        if not part:
            content = SPREADSHEET.format("styles")
            part, _ = parts.add(parts.main, "styles", "xl/styles{}.xml", "", content)
        self._part = part
        if not all(_listed(parts[self._part], name) for name in _LISTS):
            parts[self._part] = BARE_STYLES
        self._old = {name: _listed(parts[self._part], name) for name in _LISTS}
        self._new: dict[str, dict[str, int]] = {name: {} for name in _LISTS}
        if len(self._old["fills"]) < 2:  # Excel takes the second to be this, whatever it says
            self._number("fills", _FILL.format("gray125", ""))
        self._coloured: dict[tuple[str | None, str], int] = {}

    def coloured(self, cell: str, colour: str) -> int:
        """The style of this <c> element, with another fill."""
        old = attribute(cell, "s")
        if (key := (old, colour)) not in self._coloured:
            own, number = self._old["cellXfs"], int(old or 0)
            style = own[number if number < len(own) else 0]
            style = with_attributes(style, fillId=self._fill(colour), applyFill=1)
            self._coloured[key] = self._number("cellXfs", style)
        return self._coloured[key]

    def of_text(self, size: int, is_bold: bool, colour: str, fill: str, wraps: bool) -> int:
        bold = "<b/>" if is_bold else ""
        font = f'{bold}<sz val="{size}"/><color rgb="FF{colour}"/><name val="Arial"/>'
        return self._number(
            "cellXfs",
            f'<xf numFmtId="0" fontId="{self._number("fonts", f"<font>{font}</font>")}"'
            f' fillId="{self._fill(fill) if fill else 0}" borderId="0" applyFont="1" applyFill="1"'
            ' applyAlignment="1" quotePrefix="1">'  # it stays text even after it is edited
            f'<alignment horizontal="left" vertical="top" wrapText="{wraps:d}"/></xf>',
        )

    def save(self) -> None:
        xml = self._parts[self._part]
        for name, new in self._new.items():
            xml = appended(xml, name, "".join(new), count=len(self._old[name]) + len(new))
        self._parts[self._part] = xml

    def _fill(self, colour: str) -> int:
        return self._number("fills", _FILL.format("solid", f'<fgColor rgb="FF{colour}"/>'))

    def _number(self, name: str, element: str) -> int:
        """The element's index in the list called `name`, to which it is added if it is new."""
        new = self._new[name]
        return new.setdefault(element, len(self._old[name]) + len(new))


def _listed(xml: str, name: str) -> list[str]:
    holder = whole(name).search(xml)
    # Where a file offers a Choice and a Fallback, only one of them has an index.
    return whole(_LISTS[name]).findall(whole("Choice").sub("", holder[0])) if holder else []
