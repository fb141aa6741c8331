"""DXF drawings, as CAD programs write them. The right values are closed forms."""

import json
from pathlib import Path

import ezdxf
import pytest

import bauer

OBLONG = [(0, 0), (100, 0), (100, 200), (0, 200)]
SOLID, HOLE = 100 * 200**2 / 4, 60**3 / 6
SLOT = 40**3 / 6 + 60 * 40**2 / 4  # 100 by 40, with round ends


def modulus(tmp_path, draw, units=4, version="R2010", form="asc", **options):
    document = ezdxf.new(version, setup=["linetypes"])
    document.header["$INSUNITS"] = units
    draw(document.modelspace())
    document.saveas(tmp_path / "a.dxf", fmt=form)
    return bauer.analyse(bauer.read_section(tmp_path / "a.dxf", **options)).plastic_modulus


def oblong(space, **attributes):
    space.add_lwpolyline(OBLONG, close=True, dxfattribs=attributes)


def pierced(space):
    space.add_polyline2d([*OBLONG[::-1], OBLONG[-1]])
    space.add_circle((50, 100), 30)


def loose_slot(space, **attributes):
    space.add_line((0, 20), (60, 20.0001))
    space.add_arc((60, 0), 20, -90, 90)
    for _ in range(2):
        space.add_line((0, -20), (60, -20))
    space.add_arc((0, 0), 20, 270, 90, dxfattribs={"extrusion": (0, 0, -1)})  # as MIRROR leaves it


def bulged(space):
    corners = [(0, -20, 0), (60, -20, 1), (60, 20, 0), (60, 20, 0), (0, 20, 1)]
    space.add_lwpolyline(corners, "xyb", close=True, dxfattribs={"extrusion": (0, 0, -1)})


def in_blocks(space):
    inner, outer = (space.doc.blocks.new(name) for name in "AB")
    inner.add_lwpolyline([(-20, 0, 0), (-20, 60, -1), (20, 60, 0), (20, 0, -1)], "xyb", close=True)
    outer.add_blockref("A", (7, 9), {"rotation": 90, "xscale": -0.5, "yscale": 0.5})
    space.add_blockref("B", (1e6, -2e6), {"xscale": 2, "yscale": 2})


def annotated(space):
    oblong(space)
    space.add_text("PL 100x200")
    space.add_linear_dim((0, -20), (0, 0), (100, 0)).render()
    space.add_line((50, -10), (50, 210), {"linetype": "CENTER"})
    space.add_hatch().paths.add_polyline_path(OBLONG)
    space.doc.layers.add("old").off()
    space.add_circle((50, 50), 10, {"layer": "old"})
    space.doc.layout().add_circle((0, 0), 500)


def island(space):
    pierced(space)
    space.add_circle((50, 100), 10)


def three_plates(space):
    for b, low, high in ((125, 108, 116), (6, 8, 108), (75, 0, 8)):
        space.add_lwpolyline(
            [(-b / 2, low), (b / 2, low), (b / 2, high), (-b / 2, high)], close=True
        )


def spline(space):
    space.add_ellipse((0, 0), (0, 100), 0.5).to_spline(replace=True)


@pytest.mark.parametrize(
    ("draw", "right", "tolerance"),
    [
        (pierced, SOLID - HOLE, 1e-12),
        (loose_slot, SLOT, 1e-5),
        (bulged, SLOT, 1e-12),
        (in_blocks, SLOT, 1e-8),
        (annotated, SOLID, 1e-12),
        (three_plates, 284_200 / 3, 1e-12),
        (lambda space: space.add_ellipse((0, 0), (0, 100), 0.5), 4 * 50 * 100**2 / 3, 1e-4),
        (spline, 4 * 50 * 100**2 / 3, 1e-4),
        (lambda space: space.add_hatch().paths.add_polyline_path(OBLONG), SOLID, 1e-12),
        (lambda s: s.add_lwpolyline([(*p, 1e-6) for p in OBLONG], "xyb", close=True), SOLID, 1e-5),
    ],
)
def test_ways_of_drawing(tmp_path, draw, right, tolerance):
    assert modulus(tmp_path, draw) == pytest.approx(right, rel=tolerance)


def test_an_island_is_steel_but_may_be_a_hollow_section_in_a_frame(tmp_path):
    with pytest.warns(bauer.BauerWarning, match="If it is a frame"):
        assert modulus(tmp_path, island) == pytest.approx(SOLID - HOLE + 20**3 / 6, rel=1e-12)


def test_a_circle_drawn_as_many_arcs(tmp_path):
    def draw(space):
        for n in range(120):
            space.add_arc((0, 0), 30, 3 * n + 1, 3 * n + 4)

    assert modulus(tmp_path, draw) == pytest.approx(HOLE, rel=1e-10)


def test_a_centre_plate_is_no_centre_line(tmp_path):
    def draw(space):
        oblong(space, layer="Centre plate")
        space.add_circle((500, 100), 30)

    assert modulus(tmp_path, draw) == pytest.approx(SOLID + HOLE)


def test_words_after_a_file_change_its_section(cli, tmp_path):
    modulus(tmp_path, oblong)
    data = json.loads(
        cli("calc", tmp_path / "a.dxf", "corroded", "1", "turned 90", "--json").stdout
    )
    assert data["plastic_modulus"] == pytest.approx(198 * 98**2 / 4)


@pytest.mark.sweep
def test_the_workbook_of_a_drawing_with_thousands_of_edges(cli, tmp_path):
    modulus(tmp_path, lambda space: space.add_ellipse((0, 0), (80, 60), 0.3))
    assert cli("calc", tmp_path / "a.dxf", "--axis", "minor", "-o", "a.xlsx").exit_code == 0
    assert bauer.verify("a.xlsx").verdict == "agrees"
    result = bauer.analyse(bauer.read_section("a.xlsx"))
    assert result.plastic_modulus == pytest.approx(200 * 60**2 / 6, rel=2e-4)


def test_units_and_forms(tmp_path):
    assert modulus(tmp_path, oblong, 5, form="bin") == pytest.approx(SOLID * 1000)
    assert modulus(tmp_path, oblong) == pytest.approx(SOLID)
    for code, words in ((0, "does not say what units"), (6, "200 m across")):
        with pytest.raises(bauer.InputError, match=f"{words}.*--units"):
            modulus(tmp_path, oblong, code)
    with pytest.warns(bauer.BauerWarning, match="read as mm"):
        assert bauer.analyse(bauer.read_section(tmp_path / "a.dxf", units="mm")).area == 20_000
    with pytest.raises(bauer.InputError, match="does not say"):
        modulus(tmp_path, pierced, version="R12")
    section = bauer.read_section(tmp_path / "a.dxf", units="in")
    assert (section.units, bauer.analyse(section).plastic_modulus) == (
        "in",
        pytest.approx(SOLID - HOLE),
    )


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (
            lambda s: s.add_lwpolyline([*OBLONG, (0, 1.5)]),
            r"gap of 1.5 from \(0, 1.5\) to \(0, 0\)",
        ),
        (
            lambda s: s.add_lwpolyline([(0, 0), (9, 9), (9, 0), (0, 5)], close=True),
            "crosses itself",
        ),
        (lambda s: (oblong(s), s.add_circle((100, 100), 30)), "overlap|crosses"),
        (lambda s: s.add_text("no outline"), "no outline"),
        (lambda s: (oblong(s), s.add_mline([(0, 0), (9, 9)])), "Explode"),
        (lambda s: s.add_circle((0, 0), 9, {"extrusion": (0, 1, 1)}), "flat"),
    ],
)
def test_drawings_that_are_no_section(tmp_path, draw, words):
    with pytest.raises(bauer.InputError, match=words):
        modulus(tmp_path, draw)


def test_layers_and_files_that_are_no_drawing(cli, tmp_path):
    def framed(space):
        oblong(space)
        space.add_circle((50, 100), 300, {"layer": "Frame"})
        space.add_lwpolyline([(0, -9), (9, -9), (9, -20)], dxfattribs={"layer": "S-ANNO-DIMS"})

    with pytest.warns(bauer.BauerWarning, match="S-ANNO-DIMS"):
        assert modulus(tmp_path, framed, ignore=["frame"]) == pytest.approx(SOLID)
    whole = (tmp_path / "a.dxf").read_bytes()
    for content in (
        b"",
        b"AC1032\0\0",
        whole[: len(whole) // 2],
        b"AutoCAD Binary DXF\r\n\x1a\0xyz",
    ):
        Path("b.dxf").write_bytes(content)
        result = cli("calc", "b.dxf")
        assert (result.exit_code, "b.dxf" in result.stderr) == (2, True)


def test_a_drawing_in_a_schedule_a_section_file_and_a_workbook(cli, tmp_path):
    modulus(tmp_path, pierced)
    Path("in.csv").write_text("Mark,Section\nB1,a.dxf\nB2,../a.dxf", encoding="utf-8")
    Path("in.toml").write_text(
        'units = "mm"\n[[part]]\nshape = "a.dxf"\nrotate = 90', encoding="utf-8"
    )
    assert cli("batch", "in.csv", "-o", "a.json").exit_code == 1
    first, second = json.loads(Path("a.json").read_text(encoding="utf-8"))
    assert first["plastic_modulus"] == pytest.approx(SOLID - HOLE)
    assert "same folder" in second["error"]
    turned = json.loads(cli("calc", "in.toml", "--json", "-o", "a.xlsx").stdout)
    assert turned["plastic_modulus"] == pytest.approx(200 * 100**2 / 4 - HOLE)
    assert bauer.verify("a.xlsx").verdict == "agrees"


@pytest.mark.parametrize(
    ("corners", "layer"), [(OBLONG, "A1"), ([(0, 0), (90, 0), (9, 9), (0, 90)], "0")]
)
def test_a_frame_that_is_read_as_steel_gets_a_warning(tmp_path, corners, layer):
    def framed(space):
        space.add_lwpolyline(corners, close=True)
        frame = [(-50, -50), (250, -50), (250, 370), (-50, 370)]
        space.add_lwpolyline(frame, close=True, dxfattribs={"layer": layer})

    with pytest.warns(bauer.BauerWarning, match=f"layer {layer} was read as steel"):
        modulus(tmp_path, framed)
