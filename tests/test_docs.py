"""The manual's commands and snippets run, and what it quotes is what the product gives."""

import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from openpyxl import load_workbook

import bauer
from bauer.cli import commands
from tests.conftest import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def run_commands(cli, block):
    """What stands under a command is in its output, with ... for anything left out."""
    for example in block.split("$ bauer ")[1:]:
        command, _, quoted = example.partition("\n")
        result = cli(*shlex.split(command))
        is_refused = quoted.startswith("Error:")
        assert result.exit_code == (2 if is_refused else "faulty" in command), result.stderr
        for passage in quoted.split("...\n"):
            assert passage in result.output


def examples_of(page):
    pattern = r"^```(\w*) ?(.*?)\n(.*?)^```"
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page", list(filter(examples_of, PAGES)), ids=lambda page: str(page.relative_to(ROOT))
)
def test_examples_run_in_the_order_of_their_page(cli, page):
    for folder in ("templates", "workbooks"):
        shutil.copytree(ROOT / folder, folder)
    for language, file_name, block in examples_of(page):
        if file_name:
            Path(file_name).write_text(block, encoding="utf-8")
        elif language == "console":
            run_commands(cli, block)
        elif language == "python":
            exec(block, {})
        else:
            assert "pip install" in block, "an example that nothing runs"


@pytest.mark.filterwarnings("ignore::bauer.BauerWarning")
def test_what_the_tables_say_to_type_is_read():
    typed = []
    for page in PAGES:
        for table in re.findall(r"(?:^\|.*\n)+", page.read_text(encoding="utf-8"), re.MULTILINE):
            header, _, *rows = (line.split("|") for line in table.splitlines())
            if " You type " in header:
                cells = " ".join(row[header.index(" You type ")] for row in rows)
                typed += re.findall("`(.*?)`", cells)
    assert len(typed) > 60
    assert all(bauer.analyse(text).plastic_modulus > 0 for text in typed)


def test_every_option_is_in_the_reference():
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("reference/*.md"))
    options = {
        option.opts[0]
        for command in commands.commands.values()
        for option in command.params
        if option.param_type_name == "option"
    }
    assert [name for name in options if not re.search(rf"[` ]{name}[` ]", manual)] == []


def test_the_formulas_side_by_side():
    text = (DOCS / "reference" / "workbook.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([A-Z]\d) \|(.*?)\|(.*?)\|", text, re.MULTILINE)
    assert len(rows) > 10
    for index, name in enumerate(("bauer_example_paper.xlsx", "bauer_example.xlsx"), 1):
        sheet = load_workbook(ROOT / "workbooks" / name)["Calc"]
        assert [sheet[row[0]].value or "" for row in rows] == [r[index].strip(" `") for r in rows]


@each_page
def test_links(page):
    for link in re.findall(r'(?:\]\(|src=")([^)"\s]+)', page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-").lower() for h in headings]


@pytest.mark.parametrize(
    ("row", "module", "names"),
    [
        ("A size", "sizes", "SMALLEST_SIZE LARGEST_SIZE"),
        ("Edges", "section.contact", "MAX_EDGES"),
        ("Entities", "inputs.dxf_file", "MAX_ENTITIES"),
        ("Parts in", "inputs.toml_file", "MAX_PARTS"),
        ("An input file", "files", "MAX_FILE_BYTES"),
        ("An input file", "spreadsheet.load", "MAX_CELLS"),
        ("A file for", "spreadsheet.load", "MAX_VERIFIED_BYTES MAX_VERIFIED_CELLS"),
        ("A workbook, unpacked", "spreadsheet.readers.package", "MAX_UNPACKED_BYTES"),
        ("A schedule as text", "inputs.schedule.find", "MAX_TEXT_BYTES MAX_TEXT_CELLS"),
        ("Rows in", "workbook.calculation", "MAX_ROWS"),
        ("Sections in", "batch.output", "MAX_LIVE_SECTIONS"),
        ("`batch` to", "batch.output", "MAX_SHEET_ROWS MAX_OWN_COLUMNS"),
        ("References", "spreadsheet.graph", "MAX_REFERENCES"),
        ("Stock sizes", "design.plating.trials", "MAX_STOCK_SIZES"),
    ],
)
def test_stated_limits(row, module, names):
    text = (DOCS / "limits.md").read_text(encoding="utf-8")
    [cell] = re.findall(rf"^\| {re.escape(row)}.*?\|(.*)\|", text, re.MULTILINE)
    figures = re.findall(r"(\d[\d,.]*(?:e-?\d+)?) ?(MB|GB|million|)", cell)
    scales = {"": 1, "MB": 1e6, "million": 1e6, "GB": 1e9}
    stated = {float(number.replace(",", "")) * scales[unit] for number, unit in figures}
    assert {getattr(import_module(f"bauer.{module}"), name) for name in names.split()} <= stated
