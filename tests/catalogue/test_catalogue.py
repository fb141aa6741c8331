"""The catalogue's names, as people type them."""

import json
import re

import pytest

import bauer
from bauer.catalogue.entries import entries


def test_every_entry_is_sound_and_answers_to_its_name():
    assert len(entries()) > 4900
    for entry in entries():
        [part] = bauer.combine(bauer.lookup(entry.name)).parts
        assert part.name == entry.name


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("w14x90", "W14X90"),
        (" W 14 × 90 ", "W14X90"),
        ("WT10_5X61", "WT10.5X61"),
        ("HE200B", "HEB 200"),
        ("he 200 b", "HEB 200"),
        ("HE-B 200", "HEB 200"),
        ("ipe-300", "IPE 300"),
        ("ISHB450@92.5kg/m", "ISHB 450 @ 92.5"),
        ("ISHB 450 @ 92,5", "ISHB 450 @ 92.5"),
        ("islb400", "ISLB 400 @ 56.9"),
        ("ISMB 300 @ 46", "ISMB 300 @ 46.02"),
        ("457x191x67 UB", "UB 457x191x67"),
        ("457 x 191 x 67 UKB", "UB 457x191x67"),
        ("L4x3 1/2x1/4", "L4X3-1/2X1/4"),
        ("L4x3½x0.25", "L4X3-1/2X1/4"),
        ("HSS6x4x.25", "HSS6X4X1/4"),
        ("HSS 6x3/16", "HSS6.000X0.188"),
        ("Pipe 4 Sch 40", "Pipe4STD"),
        ("pipe 2-1/2 xs", "Pipe2-1/2XS"),
        ("W310x52", "W310X52"),
        ("W310x39", "W310X38.7"),
        ("W310x165x52", "W310x165x52"),
        ("Pipe20STD", "Pipe20STD"),
        ("310 UB 40.4", "310UB40.4"),
        ("310UB40", "310UB40.4"),
        ("700WB115", "700WB115"),
        ("WB 300", "ISWB 300 @ 48.1"),
        ("200 PFC", "200PFC"),
        ("200x75x23 PFC", "PFC 200x75x23"),
        ("HE 200 AA", "HEAA 200"),
        ("IPE A 300", "IPE 300 A"),
        ("HD 260x93.0", "HD 260x93"),
        ("L150x90x12", "L 150x90x12"),
        ("ISMC 300", "ISMC 300 @ 36.3"),
        ("ISMC 300 @ 41.5", "ISMC 300 @ 41.5"),
        ("ISA 100 x 75 x 8", "ISA 100x75x8"),
        ("H-400×200×8×13", "H 400x200x8x13"),
        ("HN400*200*8*13", "HN 400x200x8x13"),
    ],
)
def test_names_as_people_type_them(cli, typed, name):
    assert bauer.lookup(typed).parts[0].name == name
    assert f"{name}" in cli("calc", *typed.split()).stdout


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("ISHB 450", "fits 2 sections: ISHB 450 @ 87.2, ISHB 450 @ 92.5"),
        ("HE 200", "HEA 200, HEB 200, HEM 200"),
        ("W14X91", "Near it are W14X90"),
        ("IPF 300", "IPE 300"),
        ("L3x4x1/4", "Near it are L4X3X1/4"),
        ("W410x54", "Near it are W410X53"),
        ("MC150x23", "fits 2 sections: MC150X22.8, MC150X22.5"),
        ("ISMC 310", "Near it are ISMC 300"),
        ("310UB41", "Near it are 310UB40.4"),
        ("L 100x100x9.5", "Near it are L 100x100x10"),
        ("HW 400x200x8x13", "Near it are HN 400x200x8x13"),
        ("HN 400x200x8x12", "Near it are HN 400x200x8x13"),
        ("UAP 200", "no family UAP"),
        ("HEA 200 A", "not in the catalogue"),
        ("S12x50 T", "not in the catalogue"),
        ("457x191x67", "UB 457x191x67"),
        ("girder", "bauer shapes lists"),
    ],
)
def test_unclear_names(cli, typed, message):
    with pytest.raises(bauer.InputError, match=re.escape(message)):
        bauer.lookup(typed)
    result = cli("calc", *typed.split())
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_plates_on_a_beam_from_the_command_line(cli):
    bare = json.loads(cli("calc", "W14X90", "--json").stdout)
    assert bare["units"] == "in"
    assert any("inferred" in note for note in bare["notes"])
    plated = json.loads(cli("calc", "12x1", "W14X90", "12x1", "--json").stdout)
    assert plated["plastic_modulus"] == pytest.approx(bare["plastic_modulus"] + 12 * 15)
    metric = json.loads(cli("calc", "W14X90", "--units", "mm", "--json").stdout)
    assert metric["depth"] == pytest.approx(355.6)
    assert "very small" in cli("calc", "PL12x1", "IPE300").stderr
    assert "very wide" in cli("calc", "300x20", "W14X90").stderr


def test_listing_shapes(cli):
    assert "AISC Shapes Database" in cli("shapes").stdout
    [entry] = json.loads(cli("shapes", "ISLB", "400", "--json").stdout)["shapes"]
    assert entry["plastic_modulus_y"] == pytest.approx(151_412.2848)
    assert len(json.loads(cli("shapes", "ipn*", "--json").stdout)["shapes"]) == 21
    assert "inferred" in cli("shapes", "W14").stdout
    assert cli("shapes", "W17").exit_code == 2
    assert "W14X90" in cli("shapes", "W14x9").stdout


@pytest.mark.parametrize(  # from METHODS.md
    ("name", "modulus"),
    [
        ("RHS 200x100x10 hot", 340_866.9),
        ("200x100x10 RHS", 318_081.1),
        ("CHS 168.3x5", 133_376.1),
        ("W310x52", 838_257),
        ("310UB40.4", 632_654.5),
        ("UC 305x305x97", 1_592_070),
    ],
)
def test_reference_values(name, modulus):
    for section in (bauer.lookup(name), bauer.parse_section(name)):
        assert bauer.analyse(section).plastic_modulus == pytest.approx(modulus, rel=2e-6)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("100x100x5 SHS", "taken as cold-formed"),
        ("RHS 100x50x12.5", "taken as hot-finished"),
        ("W310x52", "this is W12X35"),
        ("Pipe20STD", "the 20 in pipe"),
        ("PFC 200", "Australian"),
        ("H 400x200x8x13", "rolled section"),
    ],
)
def test_a_choice_is_noted(name, said):
    assert said in " ".join(bauer.lookup(name).notes)


def test_other_h_sections_stay_welded():
    for name in ("H 400x200x8x14", "BH 400x200x8x13"):
        assert bauer.parse_section(name).read_as.startswith("welded I")


@pytest.mark.parametrize("name", ["RHS 8x4x1/2", "SHS 100x5 hot cold"])
def test_unclear_hollows(name):
    with pytest.raises(bauer.InputError):
        bauer.lookup(name)


@pytest.mark.parametrize("beam", ["UB 457x191x67", "457x191x67 UB", "310UB40.4"])
def test_a_plate_is_not_taken_into_the_name(beam):
    assert bauer.parse_section(f"200x18 {beam}").read_as.endswith("with top plate 200×18")
