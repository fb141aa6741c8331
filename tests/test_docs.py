"""The manual's commands and snippets run, and what it quotes is what the product gives."""

import re
import shlex
import shutil

import pytest
from openpyxl import load_workbook

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    texts = ((page.name, page.read_text(encoding="utf-8")) for page in PAGES)
    return [pytest.param(block, id=name) for name, text in texts for block in pattern.findall(text)]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands(cli, block):
    for folder in ("templates", "workbooks"):
        shutil.copytree(ROOT / folder, folder)
    for example in block.split("$ bauer ")[1:]:
        command, _, quoted = example.partition("\n")
        result = cli(*shlex.split(command))
        assert result.exit_code == ("faulty" in command), result.stderr
        for passage in quoted.split("...\n"):
            assert passage in result.stdout


@pytest.mark.parametrize("block", blocks("python"))
def test_snippets(tmp_path, monkeypatch, block):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(block, names)
    assert "bauer" in names


def test_the_formulas_side_by_side():
    text = (ROOT / "docs" / "workbooks.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([A-Z]\d) \|(.*?)\|(.*?)\|", text, re.MULTILINE)
    assert len(rows) > 10
    for index, name in enumerate(("bauer_example_paper.xlsx", "bauer_example.xlsx"), 1):
        sheet = load_workbook(ROOT / "workbooks" / name)["Calc"]
        assert [sheet[row[0]].value or "" for row in rows] == [r[index].strip(" `") for r in rows]
