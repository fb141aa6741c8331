import random
from contextlib import suppress

import pytest

import bauer
from bauer.typed.rectangles import parse_rectangles


def sizes(section):
    return [(b, h) for b, h, _ in section.rectangles]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("125x8 6X100 75×8 3*4", [(125, 8), (6, 100), (75, 8), (3, 4)]),
        ("125 x 8, 6 × 100;", [(125, 8), (6, 100)]),
        ("328.5x6.7 .5x1e2 5.x1.250", [(328.5, 6.7), (0.5, 100), (5, 1.25)]),
        ("6,7x328,5 0,375x1,250.5", [(6.7, 328.5), (0.375, 1250.5)]),
        ("8x3/4 3/8x15", [(8, 0.75), (0.375, 15)]),
        ("8x1-1/2 8x1 1/2 8x1½ 8x¾", [(8, 1.5)] * 3 + [(8, 0.75)]),
        ("8x1 1/2x15", [(8, 1), (0.5, 15)]),
        ("8x1 1 1/2x15", [(8, 1), (1.5, 15)]),
        ('125mmx8 mm 30 cm x 1" 1.2mx10', [(125, 8), (300, 25.4), (1200, 10)]),
        ("１２５ｘ８", [(125, 8)]),
    ],
)
def test_ways_of_typing(text, expected):
    assert sizes(parse_rectangles(text, "mm")) == expected


def test_fractions_mean_inches_and_say_so():
    with pytest.warns(bauer.BauerWarning, match="read as inches"):
        assert parse_rectangles("8x3/4").units == "in"
    assert parse_rectangles('8"x3/4"').units == "in"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("125x8 6", "rectangle 2: '6' is not a width and a height"),
        ("125x8x3", "rectangle 1"),
        ("125x", "rectangle 1"),
        ("1x1 6x-100", r"rectangle 2 \(6x-100\): the height is -100"),
        ("12Ox8", "'12o' is not a number"),
        ("nanx8", "'nan' is not a number"),
        ("1e999x8", "the width is inf"),
        ("8x3/0", "not a proper fraction"),
        ("8x1-3/2", "not a proper fraction"),
        ("1,250x8", "may be 1250 or 1.25.*--decimal"),
        ("1.2mx10", "10 has no unit"),
        ("10²x8", "not a number"),
        ("0x8", "no area"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(bauer.BauerError, match=message):
        parse_rectangles(text)


def test_the_decimal_mark_can_be_given():
    assert sizes(parse_rectangles("1,250x8", decimal="point")) == [(1250, 8)]
    assert sizes(parse_rectangles("1,250x8", decimal="comma")) == [(1.25, 8)]


def test_any_text_gives_a_section_or_our_own_error():
    rng, pieces, read = random.Random(1), [*"0123456789xxx  .,/-\"'e½²٣", "mm", "in"], 0
    for _ in range(20_000):
        text = "".join(rng.choices(pieces, k=rng.randint(0, 9)))
        with suppress(bauer.BauerError):
            assert bauer.analyse(parse_rectangles(text, "mm")).area > 0
            read += 1
    assert read > 200


@pytest.mark.parametrize("text", ["300x10 SHS 300x8", "200x10 CHS 200x8", "200x10 CHS 168,3x5"])
def test_a_family_between_two_sizes_is_not_guessed(text):
    with pytest.raises(bauer.InputError, match="either side"):
        bauer.analyse(text)
    assert bauer.analyse("PL300x10 SHS 300x8").depth == 310


@pytest.mark.parametrize("sizes", ["200x100x10", "200×100×10", "200*100*10"])
def test_three_sizes_after_a_family_are_its_own(sizes):
    assert bauer.analyse(f"90x14 RHS {sizes}").depth == 214
