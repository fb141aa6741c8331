"""What `bauer verify` shows a person: the terminal, the progress line and the page."""

import gc
import hashlib
import io
import json
import math
import os
import re
import shutil
import subprocess
import sys
import threading
import weakref
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import pytest
from openpyxl import load_workbook
from playwright.sync_api import sync_playwright

import bauer
from bauer.audit.page.drawing import drawing
from bauer.audit.page.grid import grids
from bauer.audit.page.write import entry, write_page
from bauer.audit.report import (
    LABELLED,
    Checked,
    Figure,
    Finding,
    FoundPlate,
    FoundSection,
    NotChecked,
    Report,
)
from bauer.cli import progress
from bauer.cli.verify_report import describe
from bauer.spreadsheet.book import Address, Area, Book, Cell, column_letters
from tests.conftest import ROOT, require

FAULTY, SOUND = (ROOT / "workbooks" / n for n in ("faulty_girder.xlsx", "bauer_example.xlsx"))
MARKUP = "<img src=x onerror=alert(1)>\"'&amp;{{7*7}}</td><script>alert(2)</script>"


def rectangle(width, height, bottom, kind="solid", middle=0):
    left, right, top = middle - width / 2, middle + width / 2, bottom + height
    return Figure(((left, bottom), (right, bottom), (right, top), (left, top)), kind)


def book_of(cells, sheet="Calc", **more):
    held = {Address(sheet, *where): Cell(value) for where, value in cells.items()}
    return Book(Path("a.xlsx"), (sheet,), held, **more)


TEE = FoundSection(
    sheet="Calc",
    ranges="B2:C3",
    arrangement="stacked",
    description="a tee of 200x20 and 10x380 mm",
    units="mm",
    figures=(rectangle(10, 380, 0), rectangle(200, 20, 380)),
)
SHORT = Finding(
    sheet="Calc",
    cell="B5",
    severity="wrong",
    kind="short-range",
    message="A range stops short of a plate.",
    cells=("B5",),
    formula="=SUM(D2:D2)",
    repair="=SUM(D2:D3)",
    proof="D3 is the web's area, and no other cell adds it.",
    result="B6",
    error_percent=12.34,
    unsafe=True,
)
SMALL = Report(
    "a.xlsx",
    (TEE,),
    (
        Checked("Calc", "B5", "area", 4000, 7800, False, 0),
        Checked("Calc", "B7", "plastic_axis", 19.5, 19.5, True, 0),
    ),
    (SHORT,),
    (NotChecked("Calc", "B9", f"{LABELLED} not understood."),),
)
CELLS = {(2, 1): "Flange", (2, 2): 200, (3, 1): "Web", (3, 2): 10, (5, 1): "Area", (5, 2): 4000}


def large(sections=300, rows=3000, findings=500):
    """A table of shapes with ten results a row, and many small sections after it."""
    table = FoundSection("Calc", f"B2:E{rows + 1}", "table", f"a table of {rows:,} I-sections")
    checked = [
        Checked("Calc", f"{letter}{row}", "second_moment", 10.0 * row, 11.0 * row, row % 997 > 0, 0)
        for row in range(2, rows + 2)
        for letter in "FGHIJKLMNO"
    ]
    checked += (
        Checked("Calc", f"Q{n}", "area", 1.0, 2.0, n < sections, n) for n in range(1, sections + 1)
    )
    return Report(
        "large.xlsx",
        (table, *(replace(TEE, ranges=f"R{n}:S{n}") for n in range(1, sections + 1))),
        tuple(checked),
        tuple(replace(SHORT, cell=f"F{n + 2}") for n in range(findings)),
        (
            *(NotChecked(f"Sheet {n}", "A1:B2", f"Reason {n % 40}.") for n in range(400)),
            *SMALL.not_checked,
        ),
    )


def test_a_small_report_in_the_terminal():
    assert describe(SMALL).split("\n") == [
        "a.xlsx: faults (1 wrong, 2 results checked, and others NOT checked)",
        "",
        "WRONG  Calc!B5  short-range",
        "  A range stops short of a plate.",
        "  holds   =SUM(D2:D2)",
        "  repair  =SUM(D2:D3)",
        "  proof   D3 is the web's area, and no other cell adds it.",
        "",
        "Section",
        "  Calc!B2:C3  a tee of 200x20 and 10x380 mm  (1 agrees, 1 DIFFERS)",
        "",
        "Not checked",
        f"  Calc!B9: {LABELLED} not understood.",
    ]


def test_a_large_report_fits_two_screens_and_says_what_it_left_out():
    text = describe(large())
    assert len(text.split("\n")) <= 90
    assert text.count("WRONG") + int(re.search(r"… and (\d+) more  \(", text)[1]) == 500
    assert "Calc!R300:S300" in text, "the last section differs, so it goes before those that agree"
    for words in ("(29,970 agree, 30 DIFFER)", "289 more sections", LABELLED, "36 other", "--all"):
        assert words in text


def test_all_lists_everything():
    text = describe(large(), everything=True)
    assert [text.count(word) for word in ("WRONG", "Section in", "!A1:B2")] == [500, 301, 400]
    assert text.count("agrees") + text.count("DIFFERS") == 30_300
    assert "…" not in text


def test_one_long_finding_cannot_fill_the_terminal():
    cells = tuple(f"B{n}" for n in range(1, 8996))
    long = replace(SHORT, formula="=A1" + "+A1" * 2000, cells=cells)
    text = describe(replace(SMALL, findings=(long,)))
    assert len(text) < 1200
    assert "8,994 cells: B1, B2, B3, B4, B6" in text


@pytest.mark.parametrize("everything", [False, True])
def test_names_cannot_command_the_terminal(everything):
    name = "a\x1b[2J\nb.xlsx: agrees"
    text = describe(replace(SMALL, path=name, findings=(replace(SHORT, sheet=name),)), everything)
    assert "\x1b" not in text
    assert "\nb.xlsx" not in text


class Screen(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty, self.seen = lambda: is_terminal, threading.Event()

    def write(self, text):
        if "Probing" in text:
            self.seen.set()
        return super().write(text)


def test_progress_names_the_stage_and_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(progress, "_PATIENCE", 0.001)
    monkeypatch.setattr(sys, "stderr", screen := Screen(True))
    with progress.progress("Reading") as tell:
        tell("Probing")
        assert screen.seen.wait(60)
    *lines, last, end = screen.getvalue().split("\r")
    assert (last, end) == (" " * max(map(len, lines)), "")


@pytest.mark.parametrize(("is_terminal", "patience"), [(False, 0), (True, 3600)])
def test_progress_is_silent_in_a_pipe_and_on_quick_work(monkeypatch, is_terminal, patience):
    monkeypatch.setattr(progress, "_PATIENCE", patience)
    monkeypatch.setattr(sys, "stderr", screen := Screen(is_terminal))
    with progress.progress("Probing"):
        pass
    assert screen.getvalue() == ""


def test_a_grid_finds_far_labels_and_skips_what_is_empty():
    table = {(row, column): row + column for row in range(10, 90, 2) for column in range(9, 99, 3)}
    labels = {(3, 59): "Ix", (4, 60): "cm4", (50, 1): "IPE 300", (51, 200): "far away"}
    book = book_of(table | labels, merged=(Area("Calc", 3, 59, 3, 61),))
    [grid] = grids(book, [replace(SHORT, cell="BH50")])
    texts = {cell.text for row in grid.rows.values() for cell in row}
    assert texts >= {"Ix", "cm4", "IPE 300", "107", "113"}
    assert (grid.own.text, len(grid.columns)) == ("110", 8)
    lines = [*grid.rows.values(), *zip(*grid.rows.values(), strict=True)]
    assert all(any(cell.text for cell in line) for line in lines)


def test_a_grid_shows_the_cells_that_the_formula_reads():
    book = book_of({(row, 2): row for row in range(1, 99)})
    formula = "=$B$20*Other!B30:B40/LOG10(B50)"
    [grid] = grids(book, [replace(SHORT, cell="B90", formula=formula, repair=None)])
    assert list(grid.rows) == [20, 50, 88, 89, 90, 91, 92]


def test_a_grid_for_an_empty_cell_and_none_without_a_cell():
    empty, nowhere = grids(book_of(CELLS), [replace(SHORT, cell="C4"), replace(SHORT, cell="")])
    assert [cell.role for cell in empty.rows[4]] == ["", "", "cause"]
    assert nowhere is None


def test_a_core_shows_in_a_hole_and_a_lump_is_not_measured():
    lump, core = rectangle(30, 30, 100, "lumped"), rectangle(80, 80, 10)
    figures = (lump, core, replace(core, kind="hole"), rectangle(100, 100, 0))
    drawn = drawing(replace(TEE, figures=figures))
    assert [kind for kind, _ in drawn.outlines] == ["solid", "hole", "solid", "lumped"]
    assert drawn.sizes == ("100 mm", "100 mm")
    assert drawing(replace(TEE, figures=(lump,))).known is None


def test_plates_are_drawn_where_there_are_no_figures():
    plates = (FoundPlate(200, 20, 10), FoundPlate(10, 380, 210))
    assert drawing(replace(TEE, figures=(), plates=plates)) == drawing(TEE)


@pytest.mark.parametrize("figures", [(), (Figure(()),), (rectangle(math.inf, 1, 0),)])
def test_nothing_to_draw(figures):
    assert drawing(replace(TEE, figures=figures)) is None


@pytest.fixture
def examined(monkeypatch):
    """Each file is given the small report. Holds a weak reference to each book handed out."""
    books = []

    def examine(path, **_):
        assert not any(book() for book in books), "an earlier file's cells are still held"
        books.append(weakref.ref(book := book_of(CELLS)))
        return replace(SMALL, path=path), book

    monkeypatch.setattr(import_module("bauer.audit.verify"), "examine", examine)
    thresholds = gc.get_threshold()
    yield books
    gc.set_threshold(*thresholds)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a.xlsx -o old.html", "already exists"),
        ("a.xlsx old.html -o old.html --force", "is the input"),
        ("a.xlsx -o nowhere/new.html", "does not exist"),
        ("a.xlsx b.xlsx -o new.pdf", "must end in .html"),
        ("a.xlsx b.xlsx -o new.xlsx", "use -o REPORT.html"),
    ],
)
def test_a_bad_target_is_refused_before_any_work(cli, examined, words, message):
    Path("old.html").write_text("old", encoding="utf-8")
    result = cli("verify", *words.split())
    assert (result.exit_code, examined) == (2, [])
    assert Path("old.html").read_text(encoding="utf-8") == "old"
    assert message in result.stderr


def test_a_page_beside_json(cli, examined):
    Path("old.html").write_text("old", encoding="utf-8")
    words = "a.xlsx b.xlsx --json -o old.html --force --result area=B5"
    result = cli("verify", *words.split())
    assert [file["verdict"] for file in json.loads(result.stdout)["files"]] == ["faults"] * 2
    assert (result.exit_code, result.stderr) == (1, "[1/2] a.xlsx\n[2/2] b.xlsx\nWrote old.html\n")
    assert "--result area=B5" in Path("old.html").read_text(encoding="utf-8")
    assert [path.name for path in Path().iterdir()] == ["old.html"]


def test_jinja_loads_only_for_a_page():
    command = [sys.executable, "-X", "importtime", "-m", "bauer", "verify", SOUND]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "jinja2" not in result.stderr


@pytest.fixture(scope="module")
def browser():
    require(program := shutil.which("chromium"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])


@pytest.fixture
def opened(browser):
    """Open a page, which must ask for nothing more and break no rule of its own policy."""
    page, requests, complaints = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))

    def open_page(path):
        page.goto(address := Path(path).resolve().as_uri(), wait_until="networkidle")
        assert (requests, complaints) == ([address], [])
        return page

    yield open_page
    page.close()


def written(folder, *entries, **options):
    write_page(entries, folder / "report.html", **options)
    return folder / "report.html"


@pytest.mark.sweep
def test_the_page_for_a_folder(cli, opened):
    Path("jobs").mkdir()
    for source in (FAULTY, SOUND):
        shutil.copy(source, "jobs")
    Path("jobs/damaged.xlsx").write_bytes(SOUND.read_bytes()[:900])
    assert cli("verify", "jobs", "-o", "report.html").exit_code == 1
    page = opened("report.html")
    assert page.locator("nav .badge").all_text_contents() == ["agrees", "unchecked", "faults"]
    assert f"bauer {bauer.__version__}" in page.inner_text("header")
    assert "damaged" in page.inner_text("#file-2 li")
    page.click("nav >> text=faulty_girder")
    text = page.inner_text(":target")
    assert hashlib.sha256(FAULTY.read_bytes()).hexdigest() in text
    assert f"{FAULTY.stat().st_size:,} bytes" in text
    assert page.locator(":target .cause").first.inner_text() == "945"
    assert page.locator(":target polygon").count() >= 4


def test_a_finding_and_a_section(tmp_path, opened):
    page = opened(written(tmp_path, entry(SMALL, book_of(CELLS))))
    effect = "B6 is 12.3% high, on the unsafe side."
    said = [SHORT.formula, SHORT.repair, SHORT.proof, effect]
    assert page.locator("dd").all_inner_texts() == said
    assert page.locator("mark").all_inner_texts() == ["D2", "D3"]
    assert page.inner_text("tr:has(.cause)").split() == ["5", "Area", "4,000"]
    assert page.inner_text("tr.differs").split() == ["B5", "area", "4,000", "7,800", "48.7%", "low"]
    assert page.locator("svg text").all_text_contents() == ["200 mm", "400 mm"]
    flange, web = sorted(
        page.eval_on_selector_all(
            "polygon", "all => all.map(p => p.getBBox()).map(b => [b.y, b.width, b.height])"
        )
    )
    sizes = [380 * n / web[2] for n in (*flange[1:], *web[1:])]
    assert sizes == pytest.approx([200, 20, 10, 380], abs=0.1)
    drawn, results = (page.locator(part).bounding_box() for part in ("svg", ".results"))
    assert drawn["x"] + drawn["width"] <= results["x"]
    assert LABELLED in page.inner_text(".left")


def test_markup_stays_text(tmp_path, opened):
    words = dict.fromkeys(("sheet", "message", "formula", "proof", "result"), MARKUP)
    finding = replace(SHORT, **words, repair="=" + MARKUP, sizes={MARKUP: 1}, cells=("B5", MARKUP))
    report = Report(
        MARKUP + "\udcff\u202e.xlsx",
        (replace(TEE, sheet=MARKUP, ranges=MARKUP, description=MARKUP, units=MARKUP),) * 40,
        (Checked(MARKUP, MARKUP, MARKUP, 1.0, 2.0, False, 0),) * 30,
        (finding,) * 40,
        (NotChecked(MARKUP, MARKUP, MARKUP),),
    )
    one = entry(report, book_of(dict.fromkeys(CELLS, MARKUP), MARKUP))
    page = opened(written(tmp_path, one, one, named=MARKUP))
    assert page.locator("script, img, [onerror], [src], [href]:not([href^='#file-'])").count() == 0
    for part in ("nav a", "h2", ".finding h4", "dd", ".section p", "svg", ".left"):
        assert MARKUP in page.text_content(part), part
    assert page.inner_text(".cause").startswith(MARKUP[:40])
    assert "\u202e" not in page.content()
    policy = page.get_attribute("meta[http-equiv]", "content")
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy


def test_markup_in_a_real_workbook(cli, opened):
    book = load_workbook(FAULTY)
    book["Girder"]["A11"] = "<b>Depth</b>"
    book["Girder"].title = "<i>Girder"
    book.save(name := "<img src=x>.xlsx" if os.name == "posix" else "&lt;.xlsx")
    cli("verify", name, "-o", "report.html")
    page = opened("report.html")
    assert page.inner_text("h2") == name
    assert "<i>Girder!B11" in page.inner_text(".finding h4")
    assert "<b>Depth</b>" in page.inner_text("tr:has(.cause)")


def crowded():
    labels = {(1, n): f"Second moment of area about axis {column_letters(n)}" for n in range(1, 20)}
    return book_of({(row, n): 1e9 * row / 7 for row in range(2, 60) for n in range(1, 20)} | labels)


def test_large_reports_are_summed_up(tmp_path, opened):
    path = written(tmp_path, entry(large(), crowded()))
    assert path.stat().st_size < 250_000
    page = opened(path)
    assert page.inner_text(".long td >> nth=0") == "F2 … F3001"
    assert page.locator(".long tr.differs").count() == 30
    assert page.locator(".more").all_inner_texts() == [
        "Left out: 275 wrong. --all lists everything.",
        "Left out: 71 sections (71 agree). --all lists everything.",
    ]


def test_all_leaves_nothing_off_the_page(tmp_path):
    path = written(tmp_path, entry(large(), crowded(), everything=True), everything=True)
    text = path.read_text(encoding="utf-8")
    assert [text.count(word) for word in ('class="grid"', "<svg", "Left out")] == [500, 300, 0]


def test_results_that_run_across_are_summed_up_by_quantity(tmp_path):
    cells = (f"{column_letters(n)}7" for n in range(1, 41))
    checked = tuple(Checked("Calc", cell, "area", 1.0, 1.0, True, 0) for cell in cells)
    path = written(tmp_path, entry(replace(SMALL, checked=checked), None))
    assert "A7 … AN7" in path.read_text(encoding="utf-8")


@pytest.mark.sweep
def test_nothing_runs_off_the_paper(tmp_path, opened):
    long = replace(SHORT, cell="J9", sheet="Calc", formula="=A1" + "*Girder_depth" * 200)
    report = replace(large(3, 30, 0), path="x" * 200, findings=(long,) * 30)
    page = opened(written(tmp_path, *[entry(report, crowded())] * 2))
    page.emulate_media(media="print")
    width = int((210 - 34) / 25.4 * 96)  # A4, which is narrower than Letter, less the margins
    page.set_viewport_size({"width": width, "height": 900})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.eval_on_selector(".finding", "f => f.scrollWidth <= f.clientWidth")
