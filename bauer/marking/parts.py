"""A copy of an .xlsx package whose parts can be changed, added and cut loose."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import count
from xml.etree.ElementTree import fromstring
from zipfile import ZIP_DEFLATED, ZipFile

from bauer.marking.markup import LINKS, MAIN, appended, attribute, whole, with_attributes
from bauer.spreadsheet.readers.package import Link, Package, links_in, links_part, part_key

TYPES = "[Content_Types].xml"
SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
NO_LINKS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'

# Macros, the ribbon that calls them, and signatures that no longer hold.
_LEFT_OUT = re.compile(r"/(vbaProject|extensibility|attachedToolbars|digital-signature/origin)$")
_MACRO_SHEETS = ("xlMacrosheet", "xlIntlMacrosheet")
_STRICT = re.compile(rb"purl\.oclc\.org/ooxml/(\w+)/([\w/]*)")
_SELECTED = re.compile(rb"""(sheetView\s[^>]*?)\btabSelected=["']\w+["']""")


class Parts:
    """A Strict package becomes an ordinary one, as only that can hold the boxes of comments."""

    def __init__(self, package: Package) -> None:
        self._package, self.main = package, package.main()
        self._changed: dict[str, tuple[str, str]] = {}  # the name and the text
        self._is_strict = any(map(_STRICT.search, package.pieces(links_part(self.main))))
        start = r"<[\w:]*workbook\s[^>]*>"
        self[self.main] = re.sub(
            start, lambda tag: with_attributes(tag[0], conformance=None), self[self.main], count=1
        )

    def __contains__(self, name: str) -> bool:
        return part_key(name) in self._changed or name in self._package

    def __getitem__(self, name: str) -> str:
        if part_key(name) in self._changed:
            return self._changed[part_key(name)][1]
        data = b"".join(self._pieces(name))
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            return re.sub(r"^<\?xml.*?>", "", data.decode("utf-16"))
        return data.decode(errors="surrogateescape")

    def __setitem__(self, name: str, text: str) -> None:
        self._changed[part_key(name)] = name, text

    def links(self, name: str) -> dict[str, Link]:
        if links_part(name) not in self:
            return {}
        return links_in(fromstring(self[links_part(name)].lstrip("\ufeff")), name)

    def linked(self, name: str, kind: str) -> str | None:
        found = (link.part for link in self.links(name).values() if link.kind == kind)
        return next((part for part in found if part in self), None)

    def add(self, parent: str, kind: str, pattern: str, text: str, content: str) -> tuple[str, str]:
        """Gives the new part's name, which is `pattern` with a number, and its link's id."""
        name = next(name for n in count(1) if (name := pattern.format(n)) not in self)
        if links_part(parent) not in self:
            self[links_part(parent)] = NO_LINKS
        links = self[links_part(parent)]
        link = next(link for n in count(1) if (link := f"rId{n}") not in links)
        new = f'<Relationship Id="{link}" Type="{LINKS}/{kind}" Target="/{name}"/>'
        self[name], self[links_part(parent)] = text, appended(links, "Relationships", new)
        self._declare(name, content)
        return name, link

    def remove_macros(self) -> None:
        for name, link in self.links(self.main).items():
            if link.kind in _MACRO_SHEETS:  # emptied, as other parts count the sheets
                self[link.part] = f'<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'
                self[links_part(link.part)] = NO_LINKS
                self._declare(link.part, SPREADSHEET.format("worksheet"))
                self._relink(self.main, name, f"{LINKS}/worksheet")
        for part in filter(self.__contains__, (links_part(""), links_part(self.main))):
            self._drop(part, "Relationship", "Type", _LEFT_OUT)
        self._drop(TYPES, "Default", "ContentType", re.compile("vbaProject"))
        self._declare(self.main, SPREADSHEET.format("sheet.main"))
        self[self.main] = whole("definedName").sub(
            lambda name: with_attributes(name[0], function=None, vbProcedure=None, xlm=None),
            self[self.main],
        )

    def saved(self) -> bytes:
        """The file, with only the parts that links still lead to."""
        kept, waiting = {part_key(TYPES): TYPES}, [""]
        while waiting:
            name = waiting.pop()
            if part_key(name) not in kept and (not name or name in self):
                kept |= {part_key(part): part for part in (name, links_part(name))}
                waiting += (link.part for link in self.links(name).values())
        kept = {key: name for key, name in kept.items() if name and name in self}
        self[TYPES] = whole("Override").sub(
            lambda each: each[0] if part_key(attribute(each[0], "PartName") or "") in kept else "",
            self[TYPES],
        )
        saved = BytesIO()
        with ZipFile(saved, "w", ZIP_DEFLATED) as copy:
            for key, name in kept.items():
                with copy.open(name, "w") as part:
                    if key in self._changed:
                        part.write(self[name].encode(errors="surrogateescape"))
                    else:
                        part.writelines(self._pieces(name))
        return saved.getvalue()

    def _pieces(self, name: str) -> Iterator[bytes]:
        pieces = self._package.pieces(name)
        if not name.lower().endswith((".xml", ".rels")):
            yield from pieces
            return
        # Excel would group a selected sheet with the new one, and type into both.
        yield self._ordinary(_SELECTED.sub(rb"\1", next(pieces, b"")), pieces)
        yield from pieces

    def _ordinary(self, start: bytes, rest: Iterator[bytes]) -> bytes:
        def usual(strict: re.Match[bytes]) -> bytes:
            end = re.sub(rb"(extended|custom)Properties", rb"\1-properties", strict[2])
            return b"schemas.openxmlformats.org/%s/2006/%s" % (strict[1], end)

        return _STRICT.sub(usual, start + b"".join(rest)) if self._is_strict else start

    def _declare(self, name: str, content: str) -> None:
        self._drop(TYPES, "Override", "PartName", re.compile(f"(?i)^/{re.escape(name)}$"))
        new = with_attributes("<Override/>", PartName="/" + name, ContentType=content)
        self[TYPES] = appended(self[TYPES], "Types", new)

    def _relink(self, part: str, name: str, kind: str) -> None:
        def changed(link: re.Match[str]) -> str:
            is_it = attribute(link[0], "Id") == name
            return with_attributes(link[0], Type=kind) if is_it else link[0]

        self[links_part(part)] = whole("Relationship").sub(changed, self[links_part(part)])

    def _drop(self, part: str, element: str, name: str, value: re.Pattern[str]) -> None:
        self[part] = whole(element).sub(
            lambda each: "" if value.search(attribute(each[0], name) or "") else each[0], self[part]
        )
