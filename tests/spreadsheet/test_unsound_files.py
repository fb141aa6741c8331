"""A damaged, locked or swollen file gets one clear message."""

import random
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

import pytest

import bauer
from bauer.spreadsheet.load import Limits, book_of, load
from bauer.spreadsheet.readers import package
from tests.spreadsheet.test_formats import convert, typed
from tests.spreadsheet.test_formats_by_hand import (
    FIVE,
    flat_ods,
    links,
    ods_row,
    record,
    xls,
    zipped,
)

SMALL = Limits(cells=1000, file_bytes=10**6)


def xlsx(path, rows, head=""):
    parts = {
        "xl/workbook.xml": '<workbook><sheets><sheet name="S" id="rId1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": links(("worksheet", "s.xml")),
        "xl/s.xml": f"{head}<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }
    return zipped(path, parts)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04" + bytes(99), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(999), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (record(0x409, bytes(6)), "Excel 4 or earlier"),
        (b"<html><frameset></frameset></html>", "web page with no table"),
        (flat_ods(ods_row(FIVE, 1_000_000, 16_000)), "limit of 5,000,000 filled cells"),
        (flat_ods(ods_row("", 10**12) + ods_row(FIVE)), "beyond the edge"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_verify_says_why(tmp_path, data, reason):
    (tmp_path / "a.xlsx").write_bytes(data)
    report = bauer.verify(tmp_path / "a.xlsx")
    assert report.verdict == "unchecked"
    assert reason in report.not_checked[0].reason


def test_locked_files(tmp_path):
    with pytest.raises(bauer.InputError, match="password"):
        xls(tables=record(0x2F, bytes(6)))
    parts = {"content.xml": b"\x93", "META-INF/manifest.xml": "<manifest:encryption-data/>"}
    with pytest.raises(bauer.InputError, match="password"):
        load(zipped(tmp_path / "a.ods", parts))


SHARED = f'<row><c><f t="shared" si="0">{"A1+" * 2000}1</f></c></row>'


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("<row><c><v>1</v></c></row>" * 1001, "1,000 filled cells"),
        ("<row><c><v>1</v></c></row>" * 5000, "1,000 filled cells"),
        (" " * 300_000, "MB of content"),
        (SHARED + '<row><c><f t="shared" si="0"/></c></row>' * 99, "MB of content"),
        ('<row r="1048577"><c><v>1</v></c></row>', "beyond the edge"),
    ],
    ids=["cells", "many cells", "spaces", "shared formula", "far-flung"],
)
def test_limits(tmp_path, rows, reason):
    with pytest.raises(bauer.InputError, match=reason):
        load(xlsx(tmp_path / "a.xlsx", rows), SMALL)


def test_the_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(bauer.InputError, match="unpacks to more"):
        load(xlsx(tmp_path / "a.xlsx", " " * 1000))


def test_the_last_cell_and_empty_ones_cost_nothing(tmp_path):
    rows = "".join(f'<row r="{r}"><c r="C{r}" s="1"/></row>' for r in range(1, 200_000))
    rows += '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    book = load(xlsx(tmp_path / "a.xlsx", rows), Limits(cells=2000, file_bytes=10**7))
    assert list(book.cells) == [("S", 1_048_576, 16_384)]


def test_no_entity_is_read(tmp_path):
    (tmp_path / "other.txt").write_text("7", encoding="utf-8")
    head = f'<!DOCTYPE w [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    with pytest.raises(bauer.InputError, match="entities"):
        load(xlsx(tmp_path / "a.xlsx", "<row><c><v>&e;</v></c></row>", head))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.sweep
def test_damage_anywhere(tmp_path, kind):
    path, chance = convert(typed(tmp_path / "a.xlsx"), kind), random.Random(0)
    data = path.read_bytes()
    for share in (0.01, 0.3, 0.6, 0.9):
        with pytest.raises(bauer.InputError, match="damaged"):
            book_of(path, data[: int(share * len(data))])

    def spoiled(sound):
        changed = bytearray(sound)
        for _ in range(3 * bool(sound)):
            changed[chance.randrange(min(len(sound), 9000))] = chance.choice(b"\0\xff019<")
        return bytes(changed)

    for _ in range(50):
        if kind == "xls":
            damaged = data[:8] + spoiled(data[8:])
        else:
            with ZipFile(path) as sound:
                parts = {name: sound.read(name) for name in sound.namelist()}
            name = chance.choice(sorted(parts))
            damaged = zipped(tmp_path / "b", parts | {name: spoiled(parts[name])}).read_bytes()
        with suppress(bauer.InputError):
            book_of(Path("a"), damaged)
