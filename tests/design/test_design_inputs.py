"""What engineers type into the design methods: usual spellings, and slips of unit or order."""

import json
import math
import random

import pytest

import bauer
from bauer import shapes
from bauer.amounts import amount
from bauer.quantities import CURVATURE, FORCE, LINE_LOAD, MOMENT, SPAN, STRESS

BRIEF = {"fy": 275, "gamma_m0": 1, "span": "9m", "deflection_limit": "L/360"}
BRIEF |= {"service_load": 30, "factored_load": 45}
RECTANGLE = shapes.plate(100, 200).with_fy(250)  # Mp is 250 kN·m
MIXED = "part,b,h,fy\ntop,300,20,460\nweb,10,600,235\nbot,200,25,355\n"


def plated(section="IPE 400", **changes):
    section = bauer.lookup(section) if isinstance(section, str) else section
    return bauer.cover_plate(section, **BRIEF | changes)


def says(result, words):
    return any(words in note for note in result.notes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"span": 9}, "9 mm, is less than the beam's depth"),
        ({"plate": (14, 200)}, "width first: 200x14"),
        ({"service_load": 45, "factored_load": 30}, "less than the service load"),
    ],
)
def test_cover_plates_refuse(changes, message):
    with pytest.raises(bauer.InputError, match=message):
        plated(**changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"span": 900}, "less than 4 times"),
        ({"span": "9000"}, "more than 100 times"),
        ({"plate": (200, 20), "cut_off": "1.2"}, "read as 1.2 mm"),
        ({"plate": (200, 20), "cut_off": 1.2}, "write 1.2m"),
        ({"service_load": "5kPa", "factored_load": "7kPa", "spacing": 3}, "spacing, 3 mm"),
        ({"stock_widths": [14], "stock_thicknesses": [200]}, "thicker than they are wide"),
        ({"section": bauer.stack([(300, 20), (10, 400)])}, "no flange at its bottom"),
        ({"section": bauer.stack([(30, 300), (100, 20)])}, "no flange at its top"),
    ],
)
def test_cover_plates_doubt(changes, words):
    assert words in plated(**changes).notes[0]


@pytest.mark.parametrize("cut_off", [0, 1200, "1.2m", "1.2mm"])
@pytest.mark.parametrize(
    "section", ["IPE 400", RECTANGLE, bauer.stack([(500, 20), (10, 400), (150, 20)])]
)
def test_usual_inputs_raise_no_doubt(section, cut_off):
    result = plated(section, plate=(200, 20), cut_off=cut_off, factored_load=30)
    assert not says(result, "check its unit")
    assert not says(result, "no flange")


def test_a_beams_doubts():
    assert says(bauer.beam(RECTANGLE, span="6000"), "6,000 m, is more than 100 times")
    assert says(bauer.beam(RECTANGLE, span=6), "check its unit")
    assert says(bauer.beam(RECTANGLE, span="6m", load="point", position=2), "read as 2 mm")
    assert not says(bauer.beam(RECTANGLE, span="6m", load="point"), "check its unit")


def test_plates_for_deflection_only():
    # wL²/8 is 202.5 kN·m against Mp = 250, and 5wL⁴/384EI is 32 mm against 25.
    result = plated(RECTANGLE, fy=250, service_load=5, factored_load=20)
    assert result.passes
    assert result.theoretical_cut_off is result.deflection_at_theoretical_cut_off is None
    assert says(result, "for deflection only")
    assert not says(result, "the beam fails")
    idle = plated(RECTANGLE, fy=250, service_load=1, factored_load=20, plate=(100, 10))
    assert says(idle, "strong and stiff enough")
    weak = plated(RECTANGLE, fy=250, service_load=5, factored_load=30)
    assert weak.theoretical_cut_off == pytest.approx(4500 - math.sqrt(4500**2 - 500e6 / 30))


@pytest.mark.parametrize(
    ("text", "kind", "units", "right"),
    [
        ("8.2m", SPAN, "mm", 8200),
        ("8,2", SPAN, "mm", 8200),
        ("24'", SPAN, "in", 288),
        ("24", SPAN, "in", 288),
        ("24 FT", SPAN, "mm", 7315.2),
        ("53.25kN/m", LINE_LOAD, "mm", 53.25),
        ("1.2klf", LINE_LOAD, "in", 0.1),
        ("50ksi", STRESS, "mm", 344.7379),
        ("355 N/mm²", STRESS, "mm", 355),
        ("144 psf", STRESS, "in", 0.001),
        ("−2 kips", FORCE, "mm", -8896.443),
        ("3 kN·m", MOMENT, "mm", 3e6),
        ("0.02/m", CURVATURE, "mm", 2e-5),
        ("0.02 1/m", CURVATURE, "mm", 2e-5),
        ("24'-6\"", SPAN, "in", 294),
        ("24’ 6”", SPAN, "in", 294),
        ("24'-6", SPAN, "in", 294),
        ("24ft 6in", SPAN, "mm", 7467.6),
        ("24'-6 1/2\"", SPAN, "in", 294.5),
        ("1,200.5kN", FORCE, "mm", 1_200_500),
        ("-1,200,000 N", FORCE, "mm", -1_200_000),
        ("0,125", SPAN, "mm", 125),
        ("50t", FORCE, "mm", 50_000 * 9.80665),
        ("1 tonne", FORCE, "in", 1 / 0.45359237),
        ("2t/m", LINE_LOAD, "mm", 2 * 9.80665),
    ],
)
def test_usual_spellings(text, kind, units, right):
    assert amount(text, kind, units, "it") == pytest.approx(right)


@pytest.mark.parametrize(
    ("text", "kind", "units", "message"),
    [
        ("1,200kN", FORCE, "mm", "Write 1200 or 1.200"),
        ("1,20,000", FORCE, "mm", "does not know"),
        ("1.200,5", FORCE, "mm", "does not know"),
        ("50t", FORCE, "in", "short or long"),
        ("50 tons", FORCE, "mm", "short or long"),
        ("16t/in2", STRESS, "mm", "short or long"),
        ("A992", STRESS, "in", "names a grade"),
        ("24'-13\"", SPAN, "in", "12 or more"),
        ("24ft2", SPAN, "in", "does not know"),
        ("24'-6\"", FORCE, "in", "wrong kind"),
    ],
)
def test_doubtful_spellings(text, kind, units, message):
    with pytest.raises(bauer.InputError, match=message):
        amount(text, kind, units, "it")


@pytest.mark.parametrize("seed", range(5))
def test_any_text_gives_a_number_or_our_error(seed):
    rng, outcomes = random.Random(seed), set()
    for _ in range(2000):
        text = "".join(
            rng.choices([*"0019.,/-e '", "m", "kN", "ft", "2", "ksi", "²"], k=rng.randint(0, 7))
        )
        try:
            outcomes.add(math.isfinite(amount(text, SPAN, "mm", "span")))
        except bauer.BauerError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


@pytest.mark.parametrize(("position", "a"), [("L/3", 2000), ("2L/3", 4000), ("0.25 L", 1500)])
def test_a_position_as_a_share_of_the_span(position, a):
    result = bauer.beam(RECTANGLE, span="6m", load="point", position=position)
    assert result.position == pytest.approx(a)
    assert result.collapse_load == pytest.approx(250e6 * 6000 / (a * (6000 - a)))


def test_notes_on_mixed_grades(tmp_path):
    (tmp_path / "mix.csv").write_text(MIXED, encoding="utf-8")
    section = bauer.read_section(tmp_path / "mix.csv")
    # At the squash load, the moment is that of each plate's force about the centroid.
    centroid = (6000 * 10 + 6000 * 320 + 5000 * 632.5) / 17_000
    plates = ((6000 * 460, 10), (6000 * 235, 320), (5000 * 355, 632.5))
    moment = sum(force * (centroid - y) for force, y in plates) / 1e6
    for sign, sense in ((1, "compression"), (-1, "tension")):
        note = bauer.axial(section, axial_force=sign * 5945e3).notes[0]
        assert f"{moment:.2f} kN·m that puts the top in {sense}" in note
    for result in (
        bauer.axial(section, axial_force=0),
        bauer.elastic_core(section, curvature=1e-5),
        bauer.beam(section, span="9m"),
    ):
        assert says(result, "The yield strengths differ")
        assert not says(result, "halves the area")
        assert not says(result, "negative")
    assert says(bauer.analyse(section), "halves the area")


def test_the_result_is_printed_when_its_workbook_is_refused(cli, tmp_path):
    result = cli("elastic-core", "200x20", "10x200", "--fy", 250, "--core-depth", 0, "--json")
    assert json.loads(result.stdout)["moment"] == pytest.approx(
        250 * (200 * (15**2 + 5**2) / 2 + 2000 * 105)
    )
    words = ("elastic-core", "200x20", "10x200", "--fy", 250, "--core-depth", 100)
    refused = cli(*words, "-o", "c.xlsx")
    assert (refused.exit_code, refused.stdout) == (2, cli(*words).stdout)
    assert not (tmp_path / "c.xlsx").exists()


@pytest.mark.parametrize("setting", [{"axis": "y"}, {"fy": 355}])
@pytest.mark.parametrize(
    ("write", "name"), [(bauer.write_workbook, "a.xlsx"), (bauer.write_plot, "a.png")]
)
def test_a_writer_does_not_drop_an_axis_or_fy_in_silence(tmp_path, write, name, setting):
    design = bauer.axial(bauer.stack([(100, 200)]), fy=250, axial_force=1000)
    with pytest.raises(bauer.SectionError, match="its own axis and fy"):
        write(design, tmp_path / name, **setting)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("load", range(48, 54))
def test_the_latest_cut_off_passes_as_it_is_printed(cli, load):
    words = "cover-plate IPE400 --fy 355 --gamma-m0 1 --span 8 --factored-load 75 --plate 200x15"
    words = [*words.split(), "--deflection-limit", "L/250", "--service-load", load]
    [line] = [each for each in cli(*words).stdout.splitlines() if each.startswith("Latest")]
    assert cli(*words, "--cut-off", line.split()[-2].replace(",", "")).exit_code == 0


def test_one_factor_on_a_composite_beam_is_said_not_to_be_eurocode_4():
    beam = bauer.moment("IPE400", fy=355, slab=(2000, 120), fc=30, gamma_m0=1)
    assert "not a resistance by EN 1994" in beam.notes[0]
