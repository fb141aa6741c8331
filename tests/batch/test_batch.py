"""Schedules in, results out."""

import csv
import datetime
import json
import random
import re
import subprocess
import warnings
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from openpyxl import Workbook, load_workbook

import bauer
from bauer.cli import commands

BAUER, BAR = 284_200 / 3, 12.5 * 1250**2 / 4  # the paper's example, and bh²/4
CLEAN = "mark,b1,h1,b2,h2,b3,h3\n007,125,8,6,100,75,8\nB,12.5,1250,,,,\n"


def run(cli, content, *options, name="in.csv"):
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    result = cli("batch", name, "-o", "out.json", "--force", *options)
    return result, result.exit_code < 2 and json.loads(Path("out.json").read_text(encoding="utf-8"))


def moduli(rows):
    return [row["plastic_modulus"] for row in rows]


def save(name, **sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ("Träger\n\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("1250", '"1,250.0"'),
        CLEAN.replace(",", " , ").upper(),
        CLEAN.replace("\n", "\n\n") + "Total,,,,,,\nNotes: checked in May\n",
        "".join(f",{line}\n" for line in CLEAN.splitlines()),
        CLEAN.replace("h3\n", "h3\n,mm,mm,mm,mm,mm,mm\n"),
        CLEAN.replace("b1,h1,b2,h2,b3,h3", "Width 1,Depth 1,breadth 2,height 2,b_3,h_3"),
        "mark,b1 (cm),h1 (mm),b2 (mm),h2 (m),b3 (mm),h3 (mm)\n"
        "007,12.5,8,6,0.1,75,8 mm\nB,1 1/4,125 cm,,,,\n",
        "section,b,h\n007,125,8\n007,6,100\n007,75,8\nB,12.5,1250\n",
        "section,b,h\n007,125,8\n,6,100\n,75,8\nB,12.5,1250\n",
        "section,b,h\n007,125,8\nB,12.5,1250\n007,6,100\n007,75,8\n",
        "section,b,h,x,y\n007,75,8,0,4\n007,125,8,0,112\n007,6,100,0,58\nB,12.5,1250,0,0\n",
        "mark,designation\n007,125x8 6x100 75x8\nB1,12.5x1250\n",
    ],
)
def test_a_schedule_however_it_is_saved(cli, content):
    result, rows = run(cli, content)
    assert result.exit_code == 0, result.stderr
    assert moduli(rows) == pytest.approx([BAUER, BAR])
    assert next(iter(rows[0].values())).strip() == "007"


def test_names_that_differ(cli):
    _, rows = run(cli, "section,b,h\nG 1,125,8\ng  1,6,100\nG 1 ,75,8\n")
    assert moduli(rows) == [pytest.approx(BAUER)]
    result, _ = run(cli, "section,b,h\nG1,125,8\nG1,6,100\nGl,75,8\n")
    assert "line 4, column A: this section has one plate" in result.stderr


def test_pasted_cells(cli):
    pasted = CLEAN.replace(",", "\t")
    CliRunner().invoke(commands, ["batch", "-", "-o", "a.json"], input=pasted)
    assert moduli(json.loads(Path("a.json").read_text(encoding="utf-8"))) == pytest.approx(
        [BAUER, BAR]
    )
    one = CliRunner().invoke(commands, ["calc", "-"], input="b\th\n125\t8\n6\t100\n75\t8\n")
    assert "94,733" in one.stdout


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks_with_text_numbers_and_formulas(cli, request, suffix):
    rows = [["Girders"], [], ["section", "b", "h"], ["A", "125", 8], ["A", 6, "=10*10"]]
    save("in.xlsx", Later=[*rows, ["A", "=B4-50", 8], ["B", 12.5, 1250]])
    if suffix != "xlsx":
        request.getfixturevalue("gnumeric")
        subprocess.run(["ssconvert", "--recalc", "in.xlsx", f"in.{suffix}"], check=True)
    assert moduli(run(cli, None, name=f"in.{suffix}")[1]) == pytest.approx([BAUER, BAR])


def test_dimensions_designations_and_grades(cli):
    _, rows = run(cli, "name,h,b,tw,tf,r,fy\nIPE,300,150,7.1,10.7,15,\nW,400,200,10,20,,355\n")
    welded = 200 * 20 * 380 + 10 * 360**2 / 4
    assert moduli(rows) == pytest.approx([628.4e3, welded], rel=1e-4)
    assert [row["plastic_moment"] for row in rows] == [None, pytest.approx(355 * welded)]
    _, rows = run(cli, "Mark,Section\nB1,ipe 300\nB2,W14x90\n", "--fy", "50ksi")
    assert moduli(rows) == pytest.approx([628.4e3, 157], rel=0.013)
    assert [row["units"] for row in rows] == ["mm", "in"]
    _, rows = run(cli, "section,b,h,fy\nA,200,20,355\nA,10,400,275\nA,200,20,355\n")
    assert rows[0]["plastic_moment"] == pytest.approx(355 * 4000 * 420 + 275 * 10 * 400**2 / 4)


def test_inches_and_the_weak_axis(cli):
    _, rows = run(cli, 'b1,h1\n"1 1/2""","3/4"""\n', "--axis", "y")
    assert (moduli(rows), rows[0]["units"]) == ([pytest.approx(0.75 * 1.5**2 / 4)], "in")


@pytest.mark.parametrize(
    ("bad", "reason"),
    [("abc,8", "not a number"), ("-5,8", "-5"), ("5,", "missing"), ("0,0", "no area")],
)
@pytest.mark.parametrize("header", ["mark,b1,h1", "section,b,h"])
def test_a_bad_row_does_not_stop_the_rest(cli, header, bad, reason):
    result, rows = run(cli, f"{header}\nA,2,2\nB,{bad}\nC,4,4\n")
    assert (result.exit_code, moduli(rows)) == (1, [2, None, 16])
    assert "in.csv, line 3" in rows[1]["error"]
    assert reason in rows[1]["error"]


@pytest.mark.parametrize(
    ("content", "place", "option", "modulus"),
    [
        ('b1,h1\n4,"1,250"\n', "line 2, column B", ("--decimal", "point"), 1250**2),
        ("section,b,t\nA,4,10\n", "line 1, column C", ("--columns", "b,t"), 100),
    ],
)
def test_an_ambiguous_file_names_the_cell_and_the_option(cli, content, place, option, modulus):
    result, _ = run(cli, content)
    assert result.exit_code == 2
    assert place in result.stderr
    assert option[0] in result.stderr
    assert moduli(run(cli, content, *option)[1]) == [pytest.approx(modulus)]


def test_two_schedules_and_a_date(cli):
    save("in.xlsx", A=[["b1", "h1"], [4, 4]], B=[["b1", "h1"], [datetime.date(2026, 3, 4), 2]])
    assert "--sheet" in run(cli, None, name="in.xlsx")[0].stderr
    error = run(cli, None, "--sheet", "B", name="in.xlsx")[1][0]["error"]
    assert "B!A2" in error
    assert "date" in error


def test_a_header_may_repeat_and_a_second_table_is_refused(cli):
    first = "b1,h1,b2,h2\n2,2,2,2\n\n"
    assert moduli(run(cli, first + "b1,h1,b2,h2\n1,1,1,1\n")[1]) == [8, 1]
    result, _ = run(cli, first + "h1 (in),b1 (in),h2 (in),b2 (in)\n1,2,1,2\n")
    assert (result.exit_code, "line 4" in result.stderr) == (2, True)


def test_names_stay_text(cli):
    names = ["=1+1", "+A1", "-B", "@SUM(1)", "007", "#N/A"]
    Path("in.csv").write_text(
        "=mark,b1,h1\n" + "".join(f"{name},2,2\n" for name in names), encoding="utf-8"
    )
    for options in (["a.csv"], ["a.xlsx"], ["live.xlsx", "--live"]):
        assert cli("batch", "in.csv", "-o", *options).exit_code == 0
    first = [row[0] for row in csv.reader(Path("a.csv").read_text(encoding="utf-8").splitlines())]
    assert first == ["'=mark", *(f"'{name}" for name in names[:4]), *names[4:]]
    for file in ("a.xlsx", "live.xlsx"):
        cells = load_workbook(file).worksheets[0]["A"][-7:]
        assert [(c.value, c.data_type) for c in cells] == [(n, "s") for n in ["=mark", *names]]


def test_the_live_summary_follows_an_edit(cli, gnumeric):
    Path("in.csv").write_text(CLEAN, encoding="utf-8")
    assert cli("batch", "in.csv", "-o", "live.xlsx", "--live").exit_code == 0
    summary = pd.read_excel("live.xlsx", header=3, engine="openpyxl")
    assert list(summary["plastic modulus"]) == pytest.approx([BAUER, BAR])
    assert bauer.verify("live.xlsx").verdict == "agrees"
    book = load_workbook("live.xlsx")
    book["No 2"]["D9"] = 100
    book.save("edited.xlsx")
    subprocess.run(["ssconvert", "--recalc", "edited.xlsx", "done.xlsx"], check=True)
    summary = pd.read_excel("done.xlsx", header=3, engine="openpyxl")
    assert list(summary["plastic modulus"]) == pytest.approx([BAUER, 12.5 * 100**2 / 4])


def test_nothing_is_replaced_or_left_half_written(cli, monkeypatch):
    Path("in.csv").write_text(CLEAN, encoding="utf-8")
    assert cli("batch", "in.csv", "-o", "in.csv", "--force").exit_code == 2
    Path("many.csv").write_text("b1,h1\n" + "1,1\n" * 301, encoding="utf-8")
    assert "300 sections" in cli("batch", "many.csv", "-o", "a.xlsx", "--live").stderr

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.replace", interrupt)
    assert cli("batch", "in.csv", "-o", "a.csv").exit_code
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "many.csv"]
    assert Path("in.csv").read_text(encoding="utf-8") == CLEAN


def test_a_dataframe_keeps_its_index_and_is_not_changed():
    frame = pd.DataFrame({"b1": [2, 4, None], "h1": [2.0, 4, 1], "area": "a"}, index=[*"xyz"])
    before = frame.copy()
    results = bauer.analyse_many(frame, fy=250)
    assert results["plastic_moment"].dropna().to_dict() == {"x": 500, "y": 4000}
    assert "row z, column b1" in results["error"]["z"]
    assert list(results["area (input)"]) == ["a"] * 3
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.sweep
def test_any_schedule_gives_a_result_or_our_own_error(cli):
    rng = random.Random(6)
    headers = ["section,b,h", "b1,h1,b2,h2", "h,b,tf,tw,r", "designation", "section,b,h,x,y,hole"]
    odd = ["", " ", "0", "-1", "1e400", "nan", "inf", "1,5", '"1,250"', '"', "3/4", "1/0", "8 mm"]
    odd += ["²", "٣", "=A1", "\0", "IPE 300", "yes", "Total", "1.2.3", "9" * 400, "b1", "in", "."]
    statuses = set()
    for _ in range(300):
        header = rng.choice(headers) + rng.choice(["", "", ",fy", ",unit"])
        lines = [
            ",".join(
                rng.choice(odd if rng.random() < 0.25 else ["10", "200"]) for _ in header.split(",")
            )
            for _ in range(rng.randrange(5))
        ]
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            result, rows = run(cli, "\n".join([header, *lines]))
        statuses.add(result.exit_code)
        assert "unexpected" not in result.stderr.lower(), lines
        assert all(bool(row["error"]) != bool(row["plastic_modulus"]) for row in rows or ())
    assert statuses == {0, 1, 2}


def test_totals_are_no_plates(cli):
    text = (
        "section,part,b,h\nA,top,125,8\n,web,6,100\n,foot,75,8\n,Total,206,116\nB,bar,12.5,1250\n"
    )
    result, rows = run(cli, text)
    assert moduli(rows) == pytest.approx([BAUER, BAR])
    assert "line 5, column B: this total" in result.stderr
    with pytest.warns(bauer.BauerWarning):
        results = bauer.analyse_many(pd.read_csv("in.csv"))
    assert list(results["plastic_modulus"]) == pytest.approx([BAUER, BAR])


def test_a_merged_cell_holds_for_all_its_rows(cli):
    save("in.xlsx", A=[["b1", "h1", "b2", "h2", "fy"], [4, 1, 4, 1, 235], [4, 3]])
    book = load_workbook("in.xlsx")
    for column in "CDE":
        book["A"].merge_cells(f"{column}2:{column}3")
    book.save("in.xlsx")
    _, rows = run(cli, None, name="in.xlsx")
    assert [row["plastic_moment"] for row in rows] == [235 * 4, 235 * 16]


@pytest.mark.parametrize(
    ("content", "status", "message"),
    [
        ("section,b,h,fy\nA,2,2,235\nA,2,2,\n", 1, "line 3, column D: fy is missing"),
        ("section,part,b,h\nA,web,9,9\nA,hole,2,2\n", 1, "line 3, column B: a hole needs"),
        ("designation,grade\nIPE 300,S235\n", 0, "--fy was used in place of this column"),
        ("h,b,tf,tw,cover b\n300,150,10,7,200\n", 1, "no column for the cover thickness"),
        ("designation,h\nIPE 300,330\n", 1, "column B: 330 contradicts IPE 300"),
        ("designation,type\nIPE 300,Tee\n", 1, "column B: this type contradicts IPE 300"),
    ],
)
def test_words_that_contradict_the_reading(cli, content, status, message):
    result, _ = run(cli, content, "--fy", "355")
    assert (result.exit_code, message in result.stderr) == (status, True), result.stderr


@pytest.mark.parametrize("names", [("125x8 6x100 75x8", "IPE 300"), ("ISHB 450 @ 92.5", "HEB 200")])
def test_a_single_column_keeps_its_spaces(cli, names):
    _, alone = run(cli, "\n".join(("section", *names)))
    _, marked = run(cli, "\n".join(f"{name},m" for name in ("section", *names)))
    assert [row["section"] for row in alone] == list(names)
    assert moduli(alone) == moduli(marked)


def test_the_table_on_screen_has_the_class_and_the_resistance(cli):
    text = "mark,section\nA,IPE 300\nB,400x8 4x900 400x8\nC,IPE 301\n"
    result, rows = run(cli, text, "--fy", "355", "--code", "en1993")
    rolled, slender, unknown = (" ".join(line.split()) for line in result.stdout.splitlines()[-3:])
    assert rows[0]["design_resistance"] == pytest.approx(355 * 628.4e3, rel=1e-4)
    assert "class 1 Md = 223.07 kN·m" in rolled
    assert "class 4 Md = none" in slender
    assert unknown == "C error"
    result, _ = run(cli, "section\nW14X90\n", "--fy", "50", "--code", "aisc360", "--axis", "both")
    assert re.search(r"noncompact +Mdx = 57\d.* kip·ft +noncompact +Mdy = 27\d", result.stdout)
    assert "Md" not in run(cli, text, "--fy", "355")[0].stdout


@pytest.mark.parametrize(
    ("name", "options", "kept"),
    [
        ("WT5X6", ("--code", "aisc360"), r"In the other sense it is .* kip·ft\."),
        ("L6X4X1/2", ("--axis", "30"), r"it may carry far less\."),
    ],
)
def test_notes_advise_only_options_that_batch_has(cli, name, options, kept):
    result, [row] = run(cli, f"section\n{name}\n", "--fy", "50", *options)
    assert re.search(kept, row["notes"])
    advised, offered = (
        set(re.findall(r"--[\w-]+", text))
        for text in (row["notes"] + result.output, cli("batch", "--help").stdout)
    )
    assert advised <= offered


def test_both_axes_keep_what_only_one_of_them_has(cli):
    girder = "section\n200x20 4x900 200x20\n"  # whose web is too slender about x alone
    _, [row] = run(cli, girder, "--fy", "355", "--axis", "both")
    assert row["notes"].startswith("About x: Too slender for Mp: the web")
    _, [row] = run(cli, girder, "--fy", "355", "--axis", "both", "--code", "en1993")
    assert row["design_resistance_x"] is None
    assert row["design_resistance_y"] == pytest.approx(355 * (2 * 20 * 200**2 + 900 * 4**2) / 4)
