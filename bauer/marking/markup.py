"""Small edits to XML as text. Parsing and saving it would lose prefixes that Excel relies on."""

import re
from xml.sax.saxutils import escape, quoteattr

from bauer.workbook.style import storable

PREFIX = r"(?:[\w.-]+:)?"
ATTRIBUTES = r"""(?=[\s/>])(?:"[^"]*"|'[^']*'|[^>"'/])*+"""
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def opening(name: str) -> re.Pattern[str]:
    return re.compile(rf"<({PREFIX}){name}{ATTRIBUTES}(/?)>")


def whole(name: str) -> re.Pattern[str]:
    """Matches a whole element, provided that it holds no other of its name."""
    return re.compile(rf"(?s)<{PREFIX}{name}{ATTRIBUTES}(?:/>|>.*?</{PREFIX}{name}\s*>)")


def attribute(element: str, name: str) -> str | None:
    found = re.match(rf"""[^>]*?\s{name}\s*=\s*(["'])(.*?)\1""", element)
    return found[2] if found else None


def with_attributes(element: str, **values: object) -> str:
    """The element with these attributes set. A value of None removes its attribute."""
    start = re.match(rf"<[\w:.-]+{ATTRIBUTES}", element)
    assert start
    head = re.sub(rf"""\s(?:{"|".join(values)})\s*=\s*("[^"]*"|'[^']*')""", "", start[0])
    new = (f" {name}={quoteattr(str(v))}" for name, v in values.items() if v is not None)
    return head.rstrip() + "".join(new) + element[start.end() :]


def prefixed(elements: str, prefix: str) -> str:
    return re.sub(r"</?(?=\w+[\s/>])", lambda mark: mark[0] + prefix, elements)


def appended(xml: str, parent: str, children: str, **values: object) -> str:
    """The XML with `children` at the end of the first `parent`, which gets these attributes."""
    if not (found := opening(parent).search(xml)):
        raise ValueError(f"it lacks {parent}")
    start, prefix, end = found[0], found[1], f"</{found[1]}{parent}"
    start = with_attributes(start, **values) if values else start
    rest = xml[found.end() :]
    if found[2]:  # it closes itself
        start, rest = start[:-2] + ">", f"{end}>{rest}"
    at = rest.index(end)
    return xml[: found.start()] + start + rest[:at] + prefixed(children, prefix) + rest[at:]


def text_of(words: str) -> str:
    return f'<t xml:space="preserve">{escape(storable(words))}</t>'
