"""Typed text cut into pieces: the terms between its plus signs, or its names and its plates."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bauer.catalogue.lookup import families, named
from bauer.catalogue.names import parse_designation
from bauer.errors import InputError
from bauer.typed.by_name import is_name
from bauer.typed.pairs import starts_as_a_pair
from bauer.typed.rectangles import CALLOUT
from bauer.vocabulary import pattern, says, understand

LONGEST_NAME = 8  # words
_RECTANGLE = re.compile(rf"({CALLOUT})?[\d./-]+[xX×*][\d./-]+")
_STARTS_WITH_LETTERS = re.compile(
    rf"(?i)(?!x\W*$|x[\d.]|(mm|cm|m|in\w*|ft)\W*(x|$)|nan|inf|{CALLOUT}[\d.])[a-z]"
)
_ENDS_IN_LETTERS = re.compile(r"(?i)[\d.,x×* ]+(u[kbc]{1,2}|[rsc]hs|ubp|pfc|w[bc])(?![a-z])")
_TWO_SIZES = re.compile(r"[\d.]+(,\d+)?[xX×*][\d.]+(,\d+)?")
_WITHOUT_LETTERS = re.compile(r"(?i)\d{3,4}x\d{2,3}x\d+")  # a UB or a UC
_BEFORE_SIZES = re.compile(r"(?<![\w.])([^\W\d]{2,})\.? ?(?=\.?\d)")


class Phrase(NamedTuple):
    text: str
    is_a_name: bool  # or else it is a run of rectangles


def terms_of(text: str) -> list[str]:
    """What stands between + or "with"."""
    if not says("with", text.lower()):
        return [text.strip(" ,;")]
    joint = rf"(?i)(?<![\d.]e)(?<=.)(?:{pattern('with').pattern})"
    text = re.sub(r"(?i)\b(t|top|oben|sup\.?) ?\+ ?(?=b\b|bot|unten|inf)", r"\1 & ", text)
    return [term.strip(" ,;") for term in re.sub(joint, "\0", text).split("\0")]


def phrases_of(text: str) -> list[Phrase]:
    """Each designation, and each run of rectangles between them."""
    words, phrases = _BEFORE_SIZES.sub(_marked, text).split(), list[Phrase]()
    while words:
        length = _name_length(words)
        if length:
            phrases.append(Phrase(" ".join(words[:length]), is_a_name=True))
        elif phrases and not phrases[-1].is_a_name:
            phrases[-1] = Phrase(f"{phrases[-1].text} {words[0]}", is_a_name=False)
        else:
            phrases.append(Phrase(words[0], is_a_name=False))
        words = words[length or 1 :]
    return phrases


def spans_of(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The start and the end of each run of words: the earliest first, and then the longest."""
    return ((a, b) for a in range(len(words)) for b in range(len(words), a, -1))


def _marked(match: re.Match[str]) -> str:
    """PL, FL, Bl. and their like, as one mark."""
    is_plate = match[1].lower() == "fl" or understand(match[1]).words == {"plate"}
    return CALLOUT if is_plate else match[0]


def _starts_with_a_rolled_shape(words: list[str]) -> bool:
    starts = (" ".join(words[:n]) for n in range(1, min(len(words), LONGEST_NAME) + 1))
    return any(named(start) or starts_as_a_pair(start) for start in starts)


def _is_a_plate_on_a_hollow(words: list[str]) -> bool:
    """RHS, SHS or CHS between two sets of sizes belongs to the second, if that has three."""
    if len(words) < 3 or words[1].upper() not in ("RHS", "SHS", "CHS"):
        return False
    before, family, after = words[:3]
    if family.upper() != "RHS" and _TWO_SIZES.fullmatch(before) and _TWO_SIZES.fullmatch(after):
        raise InputError(
            f"in {' '.join(words[:3])!r}, {family} may belong to the sizes on either side."
            f" Write the plate as a callout, as in PL{before}"
        )
    return after[0].isdigit() and len(re.findall("[xX×*]", after)) > 1


def _name_length(words: list[str]) -> int:
    """How many of the first words make a designation, be it known or not."""
    text = " ".join(words)
    starts_with_letters = _STARTS_WITH_LETTERS.match(words[0]) or starts_as_a_pair(text)
    ends_in_letters = None if starts_with_letters else _ENDS_IN_LETTERS.match(text)
    if not starts_with_letters and (not ends_in_letters or _is_a_plate_on_a_hollow(words)):
        return 1 if _WITHOUT_LETTERS.fullmatch(text) else 0
    if _RECTANGLE.fullmatch(words[0]) and _starts_with_a_rolled_shape(words[1:]):
        return 0  # the 200x18 of 200x18 UB 457x191x67 is a plate, and no 200UB18
    length = 0
    for n, word in enumerate(words[:LONGEST_NAME], 1):
        if length and _RECTANGLE.fullmatch(word):
            break
        length = n if is_name(" ".join(words[:n])) else length
    if length and "gap" not in " ".join(words[length : length + 1]).lower():
        return length
    if starts_as_a_pair(text) or length:  # with its gap, for the message to quote
        return len(words)
    if ends_in_letters:
        return len(ends_in_letters[0].split())
    # Unknown, so take the words that carry it on, for the message to quote.
    is_a_family = parse_designation(words[0]).family in families()
    length = 2 if is_a_family and not re.search(r"\d", words[0]) else 1
    while length < len(words) and not _RECTANGLE.fullmatch(words[length]):
        length += 1
    return length
