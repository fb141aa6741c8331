"""The zip files that hold workbooks, and the XML in them, read a piece at a time."""

import posixpath
from collections.abc import Collection, Container, Iterable, Iterator
from io import BytesIO
from itertools import chain
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, XMLPullParser
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from bauer.errors import InputError
from bauer.spreadsheet.readers.draft import Draft

MAX_UNPACKED_BYTES = 1_500_000_000
_PIECE = 1 << 16
_MOST_ELEMENTS, _MOST_BYTES = 3_000_000, 100_000_000  # in memory at once


class Link(NamedTuple):
    kind: str  # such as "worksheet"
    part: str


class Package:
    def __init__(self, draft: Draft, data: bytes) -> None:
        self.draft, self.zip = draft, ZipFile(BytesIO(data))
        self.parts = {part_key(part.filename): part for part in self.zip.infolist()}
        self._unpacked = 0
        if any(part.flag_bits & 1 for part in self.parts.values()):
            raise draft.locked()
        if any(p.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for p in self.parts.values()):
            raise ValueError("it is packed in a way that Excel does not read")
        self._allow(sum(part.file_size for part in self.parts.values()))

    def __contains__(self, name: str) -> bool:
        return part_key(name) in self.parts

    def size(self, name: str) -> int:
        if name not in self:
            raise ValueError(f"it lacks {name}")
        return self.parts[part_key(name)].file_size

    def pieces(self, name: str) -> Iterator[bytes]:
        self._unpacked += self.size(name)
        self._allow(self._unpacked // 2)  # none is read more than twice, unless links repeat it
        with self.zip.open(self.parts[part_key(name)]) as part:
            while piece := part.read(_PIECE):
                yield piece

    def count_cells(self, names: Collection[str], sign: bytes) -> None:
        """Refuse too many cells early: counting a `sign` of each is quicker than reading them."""
        if sum(map(self.size, names)) > 15 * self.draft.most_cells:  # the fewest bytes to a cell
            count = 0
            for piece in chain.from_iterable(map(self.pieces, names)):
                count += piece.count(sign)
                self.draft.expect(count)

    def read(self, name: str) -> bytes:
        self.draft.spend(self.size(name))
        return b"".join(self.pieces(name))

    def tree(self, name: str) -> Element:
        [root] = elements(self.draft, self.pieces(name), ())
        return root

    def links(self, name: str) -> dict[str, Link]:
        """The links from a part to others, by their ids. The package itself is named ""."""
        return links_in(self.tree(links_part(name)), name) if links_part(name) in self else {}

    def main(self) -> str:
        """The workbook's own part."""
        return next(iter(self.linked("", "officeDocument")), "xl/workbook.xml")

    def linked(self, name: str, kind: str) -> list[str]:
        found = (link.part for link in self.links(name).values() if link.kind == kind)
        return [part for part in found if part in self]

    def _allow(self, size: int) -> None:
        if size > MAX_UNPACKED_BYTES:
            raise InputError(f"{self.draft.path} unpacks to more than the limit of 1.5 GB")


def in_pieces(data: bytes) -> Iterator[bytes]:
    return (data[at : at + _PIECE] for at in range(0, len(data), _PIECE))


def part_key(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def links_part(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", file + ".rels")


def links_in(links: Element, name: str) -> dict[str, Link]:
    folder = posixpath.dirname(name)
    return {
        link.attrib["Id"]: Link(
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in links
        if link.get("TargetMode") != "External"
    }


def local(name: str) -> str:
    """A name without its namespace, in which Strict files differ."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}


def elements(draft: Draft, pieces: Iterable[bytes], wanted: Container[str]) -> Iterator[Element]:
    """Each element with one of these names as it ends, then emptied; and lastly the root."""
    parser: XMLPullParser[Element] = XMLPullParser()
    is_wanted: dict[str, bool] = {}
    held = size = 0  # the elements in memory, and the bytes since a wanted one ended
    tail, waiting, element = b"", bytearray(), Element("")
    for piece in chain(pieces, [b""]):
        draft.spend(len(piece))
        if b"<!ENTITY" in (tail + piece).replace(b"\0", b""):
            raise ValueError("it declares entities, which no spreadsheet does")
        tail = piece[-32:]
        held += piece.count(b"<") - piece.count(b"</")
        size += len(piece)
        if held > _MOST_ELEMENTS + draft.most_cells or size > _MOST_BYTES:
            raise InputError(f"{draft.path} holds too much that is not rows of cells")
        waiting += piece
        if piece and len(waiting) < size // 8:  # expat starts a long tag anew with every piece
            continue
        parser.feed(bytes(waiting))
        waiting.clear()
        for _, element in parser.read_events():  # type: ignore[misc, assignment]
            if (tag := element.tag) not in is_wanted:
                is_wanted[tag] = local(tag) in wanted
            if is_wanted[tag]:
                held, size = held + 1 - len(list(element.iter())), 0
                yield element
                element.clear()
    parser.close()
    yield element
