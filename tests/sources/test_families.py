"""Each family beyond AISC's, against its published properties.

The reference tables are from the Blue Book (uk_open and hollow), AS/NZS 3679 (australian), and
GB/T 11263-2017 and JIS G 3192 (asian).
"""

import csv

import pytest

import bauer

# The worst difference that docs/validation.md states, in percent.
REFERENCES = {"uk_open": 0.8, "australian": 0.7, "asian": 1.1, "hollow": 0.5}


def rows_of(shared, name):
    with (shared / "reference" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def properties(name, **options):
    x, y = (bauer.analyse(bauer.lookup(name, **options), axis) for axis in "xy")
    moduli = {"Zx": x.plastic_modulus, "Zy": y.plastic_modulus}
    return moduli | {"A": x.area, "Ix": x.second_moment, "Iy": y.second_moment}


@pytest.mark.parametrize("table", REFERENCES)
def test_reference_tables(shared, table):
    for row in rows_of(shared, table):
        found = properties(f"{row['name']} {row.get('finish', '')}")
        keys = ("Zx", "Zy") if row["Zx"] else ("A", "Ix", "Iy")
        for key in (key for key in keys if row[key]):
            allowed = REFERENCES[table] / 100
            assert found[key] == pytest.approx(float(row[key]), rel=allowed), row["name"]


def test_british_sizes_are_the_blue_books(shared):
    for row in rows_of(shared, "uk_open"):
        sizes = bauer.lookup(row["name"]).parts[0].dimensions
        own = [sizes[key] for key in ("h", "b", "tf", "tw", "r")]
        assert own == [float(row[key]) for key in ("d", "bf", "tf", "tw", "r")], row["name"]


# In cm³. The European values are from ArcelorMittal's Orange Book, as steelsnakes 0.0.1a11 has it;
# the Indian from IS 808, as Osdag has it.
@pytest.mark.parametrize(
    ("name", "about_x", "about_y"),
    [
        ("UBP 305x305x110", 1720, 762),
        ("HEAA 300", 1060, 482),
        ("HEC 200", 881, 421),
        ("HE 900x391", 17000, 2310),
        ("IPE 300 A", 542, 107),
        ("IPE 400 O", 1500, 269),
        ("IPE 750x147", 5110, 631),
        ("HL 1000 B", 18400, 2980),
        ("HD 400x287", 5810, 2960),
        ("HP 320x117", 1850, 786),
        ("ISMC 300", 501, 91.9),
        ("ISMC 250 @ 38.1", 414, 80.8),
        ("ISLC 200", 199, 51.8),
        ("ISJC 150", 72.1, 18.1),
        ("ISA 100x100x10", 45.4, 45.5),
        ("ISA 150x115x12", 120, 73.5),
    ],
)
def test_published_moduli(name, about_x, about_y):
    found = properties(name)
    assert [found["Zx"] / 1e3, found["Zy"] / 1e3] == pytest.approx([about_x, about_y], rel=0.01)


# No Z is published for these. In cm² and cm⁴, from the Orange Book and GB/T 11263 (STcal).
@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("L 100x100x10", (19.2, 177, 177)),
        ("L150x90x12", (27.5, 627, 171)),
        ("HT 294x148x4.5x6", (31.9, 4800, 325)),
    ],
)
def test_published_areas_and_inertias(name, published):
    found = properties(name)
    own = found["A"] / 1e2, found["Ix"] / 1e4, found["Iy"] / 1e4
    assert own == pytest.approx(published, rel=0.005)


@pytest.mark.parametrize(
    ("name", "about_x", "about_y"),  # in cm³, as the mills tabulate them
    [
        ("IPE 300", 628.4, 125.2),
        ("HEB 200", 642, 306),
        ("UB 457x191x67", 1470, 237),
        ("UC 254x254x73", 992, 465),
        ("UPN 200", 228, 51.8),
        ("IPN 500", 3240, 456),
    ],
)
def test_european_shapes(name, about_x, about_y):
    found = [bauer.analyse(bauer.lookup(name), axis).plastic_modulus / 1000 for axis in "xy"]
    assert found == pytest.approx([about_x, about_y], rel=0.004)


def test_radius_of_gyration_and_mass():
    """IPE 300 in the European tables."""
    result = bauer.analyse("IPE 300")
    assert (result.radius_of_gyration, result.mass_per_length) == pytest.approx((124.6, 42.2), 2e-3)
