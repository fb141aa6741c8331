"""Schedules as offices write them: each is read rightly, or stopped with a message."""

import csv
import json
import random
import warnings
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook

import bauer
from bauer.vocabulary import understand

IPE_300, IPE_400 = 628_356, 1_307_148  # to the nearest mm³, by the closed form with fillets


def stack(*plates):
    """Z of (width, height) pairs by bisection, with no part of bauer."""
    tops = [sum(h for _, h in plates[:n]) for n in range(len(plates))]
    rows = [(b, top, top + h) for (b, h), top in zip(plates, tops, strict=True)]
    low, high, half = 0, rows[-1][2], sum(b * h for b, h in plates) / 2
    for _ in range(80):
        y = (low + high) / 2
        above = sum(b * (min(max(y, top), end) - top) for b, top, end in rows)
        low, high = (y, high) if above < half else (low, y)
    return sum(
        b * ((end - y) * abs(end - y) - (top - y) * abs(top - y)) / 2 for b, top, end in rows
    )


def batch(cli, text, *options):
    Path("in.csv").write_text(text, encoding="utf-8")
    result = cli("batch", "in.csv", "-o", "out.json", "--force", *options)
    return result, json.loads(
        Path("out.json").read_text(encoding="utf-8")
    ) if result.exit_code < 2 else []


def test_the_reference_schedules(cli, shared):
    cases = list(
        csv.DictReader(
            (shared / "schedules" / "expected.csv").read_text(encoding="utf-8").splitlines()
        )
    )
    assert len(cases) > 10
    for case in cases:
        result = cli("batch", shared / "schedules" / case["file"], "-o", "out.json", "--force")
        if case["message_is_enough"] == "yes":
            assert (result.exit_code, "--ignore" in result.stderr) == (2, True)
            continue
        found = [
            row[case["column"]] for row in json.loads(Path("out.json").read_text(encoding="utf-8"))
        ]
        expected = list(map(float, case["right_values"].split()))
        assert (result.exit_code, found) == (0, pytest.approx(expected, rel=1e-6)), case["file"]


GIRDER = stack((300, 20), (10, 900), (400, 25))
EVEN = stack((300, 20), (10, 900), (300, 20))
TEE = stack((200, 15), (10, 285))


@pytest.mark.parametrize(
    ("text", "modulus"),
    [
        ("Mark,hw,tw,bt,tt,bb,tb\nG1,900,10,300,20,400,25", GIRDER),
        ("Mark,Overall depth,Web thk,Flange width,Flange thk\nG1,940,10,300,20", EVEN),
        ("Pos;Steghöhe;Stegdicke;Gurtbreite;Gurtdicke\nT1;900;10;300;20", EVEN),
        ("Repère;Hauteur âme;Ép. âme;Largeur semelle;Ép. semelle\nP1;900;10;300;20", EVEN),
        ("Viga;Canto total;Espesor alma;Ancho ala;Espesor ala\nV1;940;10;300;20", EVEN),
        ("Mark,Top flange,Web,Bottom flange\nG1,PL 20x300,PL 900x10,400x25", GIRDER),
        (",Top flange,,Web,,Bottom flange,\nMark,b,t,h,t,b,t\nG1,300,20,900,10,400,25", GIRDER),
        ("Mark,Section\nG1,BH 940x300x10x20", EVEN),
        ("Mark,Profile\nG1,WI940-10-20*300", EVEN),
        ("Mark,Querschnitt\nG1,IS 940/300/10/20/0", EVEN),
        ("Mark,Querschnitt\nG1,IS 600/250/8/16", stack((250, 16), (8, 568), (250, 16))),
        ("Name,Shape,t3,t2,tf,tw\nG1,I/Wide Flange,940,300,20,10", EVEN),
        ("Mark,hw,tw,bf,tf,No. of webs\nG1,900,5,300,20,2", EVEN),
        ("type,h,b,tf,tw\nTee,300,200,15,10", TEE),
        ("mark,section,b,h\nA,top flange,200,15\nA,web,10,285", TEE),
        ("Assembly,Part,Qty,Size\nG1,Flange,2,PL20*300\nG1,Web,1,PL10*900", EVEN),
        ("Section,Depth,Width\nIPE 300,300,150", IPE_300),
        ("Beam,Top plate,Bottom plate\nIPE 400,200x14,200x14", IPE_400 + 200 * 14 * 414),
        ('d,bf,tf,tw\n3\'-0",1\'-0",1",1/2"', stack((12, 1), (0.5, 34), (12, 1))),
        ("Depth / Hauteur,Flange width / Largeur semelle,tf,tw\n940,300,20,10", EVEN),
        ("Section,h,b,tw,tf\nWelded box,940,300,5,20", EVEN),
        ("Mark,h,b,tw,tf,Remarks\nG1,940,300,5,20,Box girder", EVEN),
        ("Flanges,Web,Stiffeners\n300x20,900x10,150x15 at 2000 c/c", EVEN),
        ("Section\nPRS âme 900x10 + 2 semelles 300x20", EVEN),
        ("Mark,Section,Comments\nB1,IPE 300,Cope top flange", IPE_300),
        ("Assembly,Part,Profile\nA/1,,\n,m1,IPE300", IPE_300),
        ("Node A,Node B,Section,Date\n1,2,IPE300,05/17/2024", IPE_300),
        ("Web Dp,tw,bf,tf,ASTM A709 Grade Web,Grade\n900,10,300,20,50W,50W", EVEN),
        ("Mark,Part,Material\nG1,Web,PL 10x900\nG1,Flange,2-PL 20x300", EVEN),
        ("Job: 7,,Sizes are all in mm\nMark,Web,,Flanges\n,h,t,b,t\nG1,900,10,300,20", EVEN),
        ("All sizes in inches\nb1,h1\n2,3", 4.5),
    ],
)
def test_ways_to_give_a_section(cli, text, modulus):
    result, [row] = batch(cli, text)
    assert (result.exit_code, row["plastic_modulus"]) == (0, pytest.approx(modulus, rel=1e-6))


def test_what_was_read_is_said(cli):
    result, [row] = batch(cli, "Mark,hw,tw,bt,tt,bb,tb\nG1,900,10,300,20,400,25")
    assert row["read_as"] == "welded I: top flange 300×20, web 900×10, bottom flange 400×25"
    assert "hw = web depth" in row["read_from"]
    assert row["read_as"] in result.output
    assert "hw = web depth" in result.output


def test_a_doubtful_column_is_mapped_or_passed_over(cli):
    text = "Section,Zq (mm),Doubler width\nIPE 400,14,200"
    result, _ = batch(cli, text)
    assert result.exit_code == 2
    assert all(word in result.stderr for word in ("Zq (mm)", "Doubler width", "--map", "--ignore"))
    _, [bare] = batch(cli, text, "--ignore", "Zq", "--ignore", "C")
    told = {"Zq": "cover thickness, both flanges", "Doubler width": "cover width, both flanges"}
    _, [plated] = batch(cli, text, *(f"--map={name}={what}" for name, what in told.items()))
    [framed] = bauer.analyse_many(pd.read_csv("in.csv"), mapping=told)["plastic_modulus"]
    assert bare["plastic_modulus"] == pytest.approx(IPE_400, rel=1e-6)
    assert plated["plastic_modulus"] == framed == pytest.approx(IPE_400 + 2800 * 414, rel=1e-6)
    assert "no column called 'Zz'" in batch(cli, text, "--ignore", "Zz")[0].stderr


SCHEDULES = (
    {"Mark": "B1", "Section": "IPE 300"},
    {"Mark": "G1", "h": 940, "b": 300, "tf": 20, "tw": 10},
    {"Mark": "G1", "b1": 300, "h1": 20, "b2": 10, "h2": 900},
    {"Section": "G1", "b": 300, "h": 20},
    {"Mark": "G1", "Flange": "300x20", "Web": "900x10"},
)
LIKE_SIZES = (
    *((header, "12") for header in ("{} (mm)", "{} [in]", "{} thickness", "Width of {}", "t_{}")),
    *(("{}", entry) for entry in ("12 mm", "200x12", "PL 1/2x8", "UPN 200")),
    ("No. of {} webs", "2"),
)


def unknown_word(rng):
    while True:
        word = "".join(rng.choice("bdgkmpqvz") + rng.choice("aeiou") for _ in range(4))
        if understand(word).unknown == (word,):
            return word


@pytest.mark.parametrize("seed", range(12))
def test_no_unknown_column_passes_in_silence(cli, seed):
    rng = random.Random(seed)
    for header, entry in (*LIKE_SIZES, ("{}", str(rng.randint(1, 999))), ("{}", "0.35")):
        cells, word = list(rng.choice(SCHEDULES).items()), unknown_word(rng)
        cells.insert(rng.randint(1, len(cells)), (header.format(word), entry))
        text = "\n".join(",".join(map(str, line)) for line in zip(*cells, strict=True))
        result, _ = batch(cli, text)
        assert word in result.stderr, text
        assert bool(result.exit_code) == ((header, entry) in LIKE_SIZES), text


def test_a_plate_in_the_remarks_is_named_though_they_also_give_a_finish(cli):
    rows = "B1,IPE 300,add 150x12 plate to bottom flange\nT1,RHS 200x100x8,Hot finished"
    result, _ = batch(cli, f"Mark,Section,Remarks\n{rows}")
    assert "'add 150x12 plate to bottom flange' in this column does not enter" in result.stderr


def test_columns_that_cannot_matter_are_carried_along(cli):
    text = "Mark,Level,Span (m),Qty,Mass (kg),Section,Remarks\nB1,3,7.5,4,316,IPE 300,see S-201"
    result, [row] = batch(cli, text)
    assert (result.exit_code, "Warning" in result.stderr) == (0, False)
    assert (row["Span (m)"], row["Remarks"]) == ("7.5", "see S-201")


@pytest.mark.parametrize(
    ("text", "modulus"),
    [
        ("PL1/2x12 W21X62 PL1/2x12", 273.5276),
        ("PL1/2x7-1/2 PL3/8x17 PL1/2x7-1/2", 92.71875),
        ("PL 20x300 IPE400", 1_740_959),
        ("C15x33.9 W24x68", 233.6135),
        ("W24x68 + C15x33.9", 233.6135),
        ('12x1" IPE300', 900_932),
        ("200x14 IPE400 200x14", IPE_400 + 2800 * 414),
        ("IPE 400 with 2 PL 14x200 T&B", IPE_400 + 2800 * 414),
    ],
)
def test_callouts_on_the_command_line_and_in_python(cli, text, modulus):
    printed = json.loads(cli("calc", *text.split(), "--json").stdout)["plastic_modulus"]
    with warnings.catch_warnings(action="ignore"):  # that fractions were taken for inches
        assert printed == bauer.analyse(text).plastic_modulus == pytest.approx(modulus, rel=1e-6)


def test_plates_on_a_hollow_section():
    bare, plated = map(bauer.analyse, ("RHS 200x100x10 cold", "90x14 RHS 200x100x10 cold 90x14"))
    assert bare.plastic_modulus == pytest.approx(318e3, rel=2e-3)  # EN 10219-2
    assert plated.plastic_modulus == pytest.approx(bare.plastic_modulus + 90 * 14 * 214)


@pytest.mark.parametrize(
    "text",
    [
        "Section\nHFRHS 200x100x10",
        "Section,Herstellung\nRHS 200x100x10,warmgefertigt",
        "Section,Grade\n200x100x10 RHS,S355J2H EN 10210",
        "Type,h,b,t,Process\nRHS,200,100,10,Hot finished",
        "Hollow sections are hot-finished.\nMark,Section\nB1,RHS 200x100x10",
    ],
)
def test_the_finish_of_a_hollow_section_may_stand_elsewhere(cli, text):
    _, [row] = batch(cli, text)
    assert row["plastic_modulus"] == pytest.approx(341e3, rel=2e-3)  # EN 10210-2


@pytest.mark.parametrize(
    ("note", "fy"),
    [("All steel is S275JR", 275), ("End plates are S275", None), ("S275 or S355", None)],
)
def test_a_grade_in_a_note(cli, note, fy):
    result, [row] = batch(cli, f"{note}\nMark,Section\nB1,IPE 300")
    assert (row.get("fy"), note in result.stderr) == (fy, bool(fy))


def test_a_bare_plate_on_edge_keeps_its_meaning_and_is_questioned():
    with pytest.warns(bauer.BauerWarning, match="stands on edge"):
        result = bauer.analyse("20x300 10x900 20x300")
    assert result.plastic_modulus == pytest.approx(stack((20, 300), (10, 900), (20, 300)))


@pytest.mark.parametrize(
    ("grade", "thickness", "units", "fy"),
    [
        ("S355", 16, "mm", 355),
        ("S355J2+N", 17, "mm", 345),
        ("S275", 41, "mm", 255),
        ("ASTM A992", 3, "in", 50),
        ("A572 Gr. 50", 1, "in", 50),
        ("350W", 20, "mm", 350),
        ("E250", 20, "mm", 240),
        ("Q355B", 20, "mm", 345),
    ],
)
def test_a_grade_has_its_standards_strength_for_the_thickness(grade, thickness, units, fy):
    result = bauer.analyse(bauer.stack([(20 * thickness, thickness)], units=units), fy=grade)
    assert result.fy == fy
    assert any(str(fy) in note for note in result.notes)


def test_each_plate_takes_the_grade_of_its_part(cli):
    _, [row] = batch(cli, "hw,tw,bf,tf,Flange grade,Web grade\n900,10,300,20,S355,S235")
    assert row["plastic_moment"] == pytest.approx(345 * 6000 * 920 + 235 * 10 * 900**2 / 4)


def test_stacks_are_described_alike_one_by_one_and_as_arrays():
    rng = random.Random(3)
    stacks = [
        [(rng.choice((8, 12, 200, 300)), rng.choice((10, 20.5, 600))) for _ in range(count)]
        for count in [1, 2, 3, 4] * 25
    ]
    rows = [
        {f"{k}{n}": v for n, pair in enumerate(each, 1) for k, v in zip("bh", pair, strict=True)}
        for each in stacks
    ]
    with warnings.catch_warnings(action="ignore"):
        described = list(bauer.analyse_many(pd.DataFrame(rows))["read_as"])
    assert described == [bauer.stack(each).read_as for each in stacks]


def test_merged_headers_in_and_a_sheet_to_hand_on_out(cli):
    book = Workbook()
    for row in (["Mark", "Flanges", None, "Web"], [None, "b", "t", "h", "t"]):
        book.active.append(row)
    for row in (["G1", 300, 20, 900, 10], ["G2", 300, None, 900, 10]):
        book.active.append(row)
    for area in ("A1:A2", "B1:C1", "D1:E1"):
        book.active.merge_cells(area)
    book.save("in.xlsx")
    assert cli("batch", "in.xlsx", "-o", "out.xlsx").exit_code == 1
    frame, sheet = pd.read_excel("out.xlsx"), load_workbook("out.xlsx").worksheets[0]
    assert frame["plastic_modulus"][0] == pytest.approx(EVEN)
    assert "C4" in frame["error"][1]
    [header] = (cell for cell in sheet[1] if cell.value == "plastic_modulus")
    assert "mm³" in header.number_format
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3]) == ("B2", "A1:")
    assert len(sheet.conditional_formatting) == 1
