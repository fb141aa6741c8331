"""Welded boxes, cold-formed sections, copes and corrosion."""

import json
import math
from pathlib import Path

import pytest
from shapely import LineString, Polygon, box, line_merge, union_all

import bauer
from bauer import shapes
from tests.sections import modulus_of


def strip(path, t, r):
    """The middle line with its corners rounded, as the offsets of an offset, and thickened."""
    line, radius = LineString(path), r + t / 2
    for distance in (radius, -2 * radius, radius):
        line = line_merge(line.offset_curve(distance, quad_segs=128), directed=True)
    return line.buffer(t / 2, cap_style="flat", quad_segs=128)


@pytest.mark.parametrize(
    ("section", "path"),
    [
        (shapes.lipped_channel(h=200, b=70, t=2, r=3), [(69, 99), (0, 99), (0, -99), (69, -99)]),
        (
            shapes.zed(h=200, b=70, t=2, lip=20, r=3, b_bottom=60),
            [(68, 80), (68, 99), (0, 99), (0, -99), (-58, -99), (-58, -80)],
        ),
        (
            shapes.hat(h=80, b=60, t=2, lip=25, r=3),
            [(-53, 0), (-29, 0), (-29, 78), (29, 78), (29, 0), (53, 0)],
        ),
    ],
)
def test_cold_formed_sections_against_shapely(section, path):
    assert bauer.analyse(section).plastic_modulus == pytest.approx(
        modulus_of(strip(path, 2, 3)), 1e-4
    )


def test_a_lipped_channel_by_its_flats_and_bends():
    bends = math.pi * (5**2 - 3**2) * 95 + 4 * (5**3 - 3**3) / 3
    right = 2 * 190**2 / 4 + 2 * 120 * 99 + 2 * 30 * 87.5 + bends
    assert bauer.analyse("LC 200x70x20x2 r3").plastic_modulus == pytest.approx(right, rel=1e-12)


def test_a_welded_box():
    section = shapes.welded_box(h=600, b=400, tf=20, tw=10, overhang=30)
    assert bauer.analyse(section).plastic_modulus == pytest.approx(8000 * 580 + 20 * 560**2 / 4)
    assert bauer.analyse(section, "y").plastic_modulus == pytest.approx(
        40 * 400**2 / 4 + 5600 * 330
    )


def drawn(section):
    """Its solid parts, less its holes, in Shapely."""
    found = {True: [], False: []}
    for part in section.placed():
        outer, *inner = ([p for edge in loop for p in edge.points(200)] for loop in part.outline)
        found[part.is_hole].append(Polygon(outer, inner))
    return union_all(found[False], grid_size=1e-7) - union_all(found[True])


SECTIONS = (
    "IPE 300",
    "ISMB 250 @ 37.3",
    "UPN 200",
    "RHS 200x100x10 cold",
    "CHS 168.3x8",
    "200x14 IPE400 120x20",
    "300x20 10x600 250x25",
    "BOX 600x300x10x20",
    "UPN 300 + IPE 600",
)


@pytest.mark.parametrize("text", SECTIONS)
@pytest.mark.parametrize("depth", [5, 14, 50])
def test_copes_against_shapely(text, depth):
    whole = drawn(section := bauer.parse_section(text))
    _, bottom, _, top = whole.bounds
    for side, span in (("top", (bottom, top - depth)), ("bottom", (bottom + depth, top))):
        right = modulus_of(whole & box(-1e4, span[0], 1e4, span[1]))
        assert bauer.analyse(section.coped(depth, side=side)).plastic_modulus == pytest.approx(
            right, 1e-4
        )


@pytest.mark.parametrize("text", SECTIONS)
@pytest.mark.parametrize("loss", [0.5, 2.5])
def test_corrosion_against_shapely(text, loss):
    section = bauer.parse_section(text)
    right = modulus_of(drawn(section).buffer(-loss, join_style="mitre"))
    assert bauer.analyse(section.corroded(loss)).plastic_modulus == pytest.approx(right, rel=2e-4)


def test_corrosion_of_named_parts_and_too_much_of_it():
    girder = bauer.stack([(300, 20), (10, 600), (300, 20)])
    found = bauer.analyse(girder.corroded({"web": 2})).plastic_modulus
    assert found == pytest.approx(6000 * 620 + 6 * 600**2 / 4)
    bare, thinned = map(bauer.analyse, ("IPE 300", "IPE 300 corroded web 1"))
    assert bare.area - thinned.area == pytest.approx(2 * (300 - 2 * 10.7 - 2 * 15))
    with pytest.raises(bauer.SectionError, match="eats through"):
        girder.corroded(5.5)
    with pytest.raises(bauer.SectionError, match="no part is called 'stem'"):
        girder.corroded({"stem": 1})


def test_several_losses_on_one_line(cli):
    """The flange also loses its top face, and the web grows down to meet it."""
    result = bauer.analyse("300x20 10x500 300x20 corroded web 1, corroded bottom flange 2")
    assert result.area == pytest.approx(300 * 20 + 8 * 502 + 296 * 16)
    assert "twice" in cli("calc", "IPE300 corroded 1 corroded 2").stderr


def test_rows_that_were_cut_for_one_axis_cannot_be_corroded(cli):
    bauer.write_workbook("L6X4X1/2", "rows.xlsx", paper=True)
    assert "do not say where its parts lie" in cli("calc", "rows.xlsx", "corroded", "0.05").stderr


def test_a_file_whose_name_reads_like_a_change(cli):
    Path("girder corroded 2.csv").write_text("b,h\n100,10", encoding="utf-8")
    assert json.loads(cli("calc", "girder corroded 2.csv", "--json").stdout)["area"] == 1000


def test_a_cope_through_the_fillets():
    assert bauer.analyse("W18X35 coped 2").plastic_modulus == pytest.approx(32.32290, abs=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "ZED 200x70x20x2 r3",
        "LC 200x70x20x2",
        "HAT 80x60x25x2",
        "IPE 300 coped 20",
        "200x14 IPE400 corroded 1.5",
        "UPN 200 turned 20",
        "2L4X4X1/4X3/8",
        "RHS 200x100x10 hot",
    ],
)
@pytest.mark.sweep
def test_each_kind_works_everywhere(cli, text):
    right = bauer.analyse(text).plastic_modulus
    units = bauer.parse_section(text).units
    Path("in.csv").write_text(f"Mark,Section\nB1,{text}", encoding="utf-8")
    Path("in.toml").write_text(f'units = "{units}"\n[[part]]\nshape = "{text}"', encoding="utf-8")
    for source in (text.split(), ["in.toml"]):
        result = cli("calc", *source, "--json", "-o", "a.xlsx", "--plot", "a.dxf", "--force")
        assert json.loads(result.stdout)["plastic_modulus"] == pytest.approx(right)
    assert cli("batch", "in.csv", "-o", "a.json").exit_code == 0
    assert json.loads(Path("a.json").read_text(encoding="utf-8"))[0][
        "plastic_modulus"
    ] == pytest.approx(right)
    assert bauer.verify("a.xlsx").verdict == "agrees"
    assert bauer.analyse(bauer.read_section("a.dxf")).plastic_modulus == pytest.approx(right, 1e-9)
    assert cli("calc", *text.split(), "--axis", "minor", "--plot", "a.png").exit_code == 0


def test_a_thousand_plates_side_by_side():
    heights = [10 + n % 997 for n in range(1000)]
    section = bauer.combine(*(shapes.plate(2, h).moved(2 * n) for n, h in enumerate(heights)))
    assert bauer.analyse(section).plastic_modulus == pytest.approx(
        math.fsum(h * h / 2 for h in heights)
    )
    with pytest.raises(bauer.SectionError, match="overlap"):
        bauer.combine(section, shapes.plate(1, 1).moved(700))
