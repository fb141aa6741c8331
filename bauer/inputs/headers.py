"""What a column's header says it holds: a size or a plate, of which part, and in what unit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from bauer.typed.assembly import part_among, side_among
from bauer.typed.lengths import UNIT_WORDS, tidy
from bauer.vocabulary import Ideas, Said, pattern, plain, says, understand

SIZES = ("toe", "angle", "diameter", "thickness", "depth", "width", "radius", "k")
LENGTHS = (*SIZES, "spacing", "gap")
STRENGTHS = ("fy", "grade")
# Of two words in one header, as in "section type", the earlier here decides.
NAMES = ("remark", "type", "assembly", "designation", "section", "name", "mark", "unit", "x", "y")
# What a column that is not used may do to the section.
CHANGES, HARMLESS, UNKNOWN = "changes", "harmless", "unknown"

# Any unit, so that one which bauer does not know is refused and not passed over.
_STRESS_UNIT = re.compile(r"(?<![a-z])([kmg]?pa|[kp]si|[a-z]+ ?/ ?[a-z]+\^?2)\b", re.IGNORECASE)
_OTHER_UNIT = re.compile(
    r"(?<![a-z])((mm|cm|m|in|ft)\.? ?\^?[2-6]|kn ?m?|n/mm|kg|lbs?|kips?|k[-/]ft|[pk]lf|psf)"
    r"(?![a-z\d])|%|\(k\)"
)
_SPELLED_UNITS = "|".join((*filter(str.isalpha, UNIT_WORDS), "deg", "degrees"))
_UNIT = re.compile(rf'(?<![^\W_])({_SPELLED_UNITS})(?![^\W_])|"|(?<!n)°', re.IGNORECASE)
_LIST = re.compile(r"(?<![^\W_])[^\W\dx]+\d?(?: ?[x×*/] ?[^\W\dx]+\d?)+(?![^\W_])", re.IGNORECASE)
_LONGEST = 100


class Header(NamedTuple):
    what: str = ""  # one of LENGTHS, STRENGTHS or NAMES; or "callout", "count", "side", ...
    part: str = ""  # "flange", "web", "cover", or "plate" if it may be either
    side: str = ""
    number: str = ""  # the 2 of b2
    bearing: str = UNKNOWN
    unit: str | None = None
    stress: str | None = None
    listed: tuple[str, ...] = ()  # the sizes that each cell holds, under h x b x tw x tf
    ideas: Ideas = Ideas()

    @property
    def role(self) -> str:
        words = self.side, self.part, "" if self.what == "callout" else self.what
        return " ".join(filter(None, words)) if self.what else ""

    @property
    def plain(self) -> str:
        """Its role in a table whose rows are plates."""
        is_plain = self.part in ("", "plate") and not self.side and not self.number
        return self.what if is_plain else ""


def read_header(value: object) -> Header:
    is_text = isinstance(value, str) and len(value) <= _LONGEST
    return _read(unicodedata.normalize("NFKC", str(value))) if is_text else Header()


def stress_unit(label: object) -> str | None:
    """The unit of stress in a header, or in a row of units."""
    found = _STRESS_UNIT.search(tidy(label).replace("_", " ")) if isinstance(label, str) else None
    return found[0] if found and not re.match(r"[\d.]", found.string) else None


def unit_alone(value: object) -> str | None:
    """The unit in a cell that holds nothing else, such as "(mm)"."""
    return UNIT_WORDS.get(tidy(value).strip("()[]. ")) if isinstance(value, str) else None


def bare(label: object) -> str:
    """A label without its unit, or anything in brackets."""
    return " ".join(_UNIT.sub(" ", re.sub(r"[(\[].*", "", str(label))).split()).strip(" ,:_.")


@lru_cache(maxsize=16384)
def _read(text: str) -> Header:
    stress, text = stress_unit(text), _STRESS_UNIT.sub(" ", text)
    if _OTHER_UNIT.search(plain(text)):
        return Header("mass" if re.search(r"(?i)kg ?/ ?m\b", text) else "", bearing=HARMLESS)
    if re.search("[~ȳȲỹỸΣ∑]|[hd]\u0303", text):  # Bauer's own working
        return Header(bearing=HARMLESS)
    units = [  # "b in mm": the last counts, and "in" only where it is no preposition
        UNIT_WORDS.get(match[0].lower())
        for match in _UNIT.finditer(text)
        if match[0].lower() != "in" or not re.match(r" +\w", text[match.end() :])
    ]
    unit = next(filter(None, reversed(units)), None) if text.strip() != "M" else None
    words = _UNIT.sub(" ", text)
    if understand(words).ideas & {"grade", "steel", "fy"} and says("standard", plain(words)):
        words = pattern("standard").sub(" ", plain(words))
    header = _of_words(words, bool(stress))
    aside = understand(" ".join(re.findall(r"[(\[].*", words))).ideas
    if not header.what and not (part_among(aside) or aside & {"extra", "plate", "top", "bottom"}):
        outside = _of_words(bare(words), bool(stress))
        header = outside if outside.what else header
    bearing = CHANGES if unit and header.bearing == UNKNOWN else header.bearing
    return header._replace(unit=unit, stress=stress, bearing=bearing)


def _of_words(text: str, has_stress: bool) -> Header:
    spaced = re.findall(r"(?<=[(\[])[^()\[\]]+ [x×*] [^()\[\]]+", text)
    for run in (*spaced, *_LIST.findall(text)):
        words = re.split(r" [x×*] " if run in spaced else r"(?i) ?[x×*/] ?", run)
        sizes = [_of_words(word, False) for word in words]
        is_translated = len({size.what for size in sizes}) == 1 and min(map(len, words)) > 3
        if all(size.what in (*SIZES, "length") for size in sizes) and not is_translated:
            return _of_list(sizes, understand(text.replace(run, " ")), is_ratio="/" in run)
    said = understand(text)
    if pattern("property").fullmatch(re.sub(r"[\W_]", "", plain(text))) and not said.ideas:
        return Header(bearing=HARMLESS)
    part = _part(said.ideas)
    what, bearing = _what(said, part, has_stress)
    side = side_among(said.words) or side_among(said.ideas)
    if what in ("name", "toe", "angle", "radius", "k"):
        part = ""
    return Header(what, part, side, said.number, bearing, ideas=said.ideas)


def _part(ideas: Ideas) -> str:
    return part_among(ideas) or ("plate" if "plate" in ideas else "")


def _of_list(sizes: list[Header], rest: Said, is_ratio: bool) -> Header:
    """Web hw x tw is a plate's callout. h x b x tw x tf gives the order of a cell's sizes."""
    sizes = [size for size in sizes if size.what != "length"]
    part = _part(rest.ideas)
    if "elsewhere" in rest.ideas or (is_ratio and len(sizes) < 3 and not part):
        return Header(bearing=HARMLESS)
    if rest.unknown or rest.ideas & {"extra", "hole"} or not sizes:
        return Header(bearing=CHANGES)
    part, side = part or sizes[0].part, side_among(rest.ideas) or sizes[0].side
    if len(sizes) == 2 and (part or side):
        return Header("callout", part, side, bearing=CHANGES, ideas=rest.ideas)
    return Header("sizes", bearing=CHANGES, listed=tuple(size.role for size in sizes))


def _what(said: Said, part: str, has_stress: bool) -> tuple[str, str]:
    """What the column holds, if that is understood, and its bearing on the section."""
    ideas = said.ideas
    sizes = [s for s in SIZES if s in said.words] or [s for s in SIZES if s in said.symbols]
    side = side_among(ideas)
    if "hole" in ideas:
        return "hole" if ideas == {"hole"} and not said.unknown else "", CHANGES
    if "elsewhere" in ideas:
        return "", HARMLESS
    if part == "web" and ideas & {"spacing", "clear"} and not sizes and "extra" not in ideas:
        return "gap" if "clear" in ideas else "spacing", CHANGES
    if "spacing" in ideas or ("length" in said.words or ("length" in ideas and not sizes)):
        is_of_a_member = "length" in ideas and part in ("", "plate") and not side
        return "length" if is_of_a_member else "", HARMLESS
    # A letter may stand beside its name in words, as in "web thickness s".
    longest_stray = 2 if said.words & {*SIZES, "fy"} else 0
    is_known = not any(len(word) > longest_stray for word in said.unknown) and "extra" not in ideas
    is_strength = "fy" in ideas or (has_stress and bool(part or ideas & {"steel", "grade"}))
    is_grade = "grade" in ideas or ideas - {"filler", "mark", "section"} == {"steel"}
    if not is_known or ("place" in ideas and (sizes or part)):
        if sizes or part or ideas & {"extra", "designation"}:
            return "", CHANGES
        return "", HARMLESS if has_stress or "place" in ideas else UNKNOWN
    if "number" in said.words - said.first and ideas & {"grade", "section"}:
        return "", HARMLESS  # its number in a program's list
    if not sizes and (is_strength or is_grade or ("steel" in ideas and part)):
        return "fy" if is_strength else "grade", CHANGES
    if {"depth", "thickness"} <= ideas and not part and not side:
        return "depth", CHANGES  # h (thickness), of a plate that lies flat
    if sizes:
        is_one = len(sizes) == 1 or sizes[0] == "toe"
        return sizes[0] if is_one else "", CHANGES
    return _what_besides_sizes(said, part, side, has_stress)


def _what_besides_sizes(said: Said, part: str, side: str, has_stress: bool) -> tuple[str, str]:
    """As `_what`, for a header that names no size and no strength."""
    ideas = said.ideas
    is_counted = "number" in said.first or ("number" in ideas and part in ("web", "cover"))
    if "count" in ideas or (is_counted and ideas - {"number", "filler", "y"}):
        is_of_members = not part or (part == "plate" and not side)
        return "count", HARMLESS if is_of_members else CHANGES
    if part and ideas & {"side", "place", "mark"} and "mark" not in said.first and part != "web":
        return ("name", HARMLESS) if part == "plate" and "side" not in ideas else ("side", CHANGES)
    if part == "plate" and not side and "designation" not in ideas:
        return "name", HARMLESS
    if part or side:
        return "callout", CHANGES if part else UNKNOWN
    if "number" in ideas and "y" in ideas:  # Bauer's own y_n, which follows from the heights
        return "", UNKNOWN
    if "place" in ideas:
        return "", HARMLESS
    name = next((name for name in (*NAMES, "number") if name in ideas), "")
    return name, HARMLESS if name or has_stress else UNKNOWN
