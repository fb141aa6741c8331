"""What the words in a cell are: a section's name among other words, a type, a part, a blank."""

import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from bauer.catalogue.names import parse_designation
from bauer.errors import BauerError, InputError, warn
from bauer.section.section import Section
from bauer.steel_grades import Grade, grade_named
from bauer.typed.by_name import is_name
from bauer.typed.callouts import Callout, parse_callout
from bauer.typed.phrases import spans_of, terms_of
from bauer.typed.text import parse_section
from bauer.vocabulary import Ideas, family_ideas, pattern, plain, says, understand

_BETWEEN = re.compile(r"[:|;\[\]()]| [-–] ")
_SIZES = re.compile(r"\d\"? ?[x×*] ?[\d.]", re.IGNORECASE)
_ENDS_IN_SIZES = re.compile(r"\d[x×*][\d./]+$", re.IGNORECASE)
_ADDS = Ideas({"plate", "cover", "cap", "extra", "an-other", "count", "number", "inverted"})
_MOST_WORDS = 10
_SMALLEST_SHAPE = 50  # C1 and W12 are marks


def is_blank(text: str) -> bool:
    return bool(pattern("blank").fullmatch(plain(text).strip(" .")))


@lru_cache(maxsize=4096)
def names_in(text: str) -> list[tuple[str, str]]:
    """Each shape that the text names, with the words around it in the same phrase."""
    found = []
    for phrase in (p for term in terms_of(text[:200]) for p in _BETWEEN.split(term)):
        if not re.search(r"\d", phrase):
            continue
        words = phrase.replace(",", ", ").replace(", ", ",").split()[:_MOST_WORDS]
        for a, b in spans_of(words):
            if is_name(name := " ".join(words[a:b]).rstrip(",")):
                found.append((name, " ".join(words[:a] + words[b:])))
                break
    return found


def part_ideas(name: str) -> Ideas:
    """The ideas in a part's name, where TF and BF are flanges and no other symbol counts."""
    spelled = {"tf": "top flange", "bf": "bottom flange"}.get(plain(name).strip(" ."), name)
    return understand(spelled[:100]).words


def starts_as_a_section(text: str) -> bool:
    """Whether the text starts with sizes, a shape's name or a callout, and not with a mark."""
    starts_with_a_name = any(text.startswith(name) for name, _ in names_in(text))
    return text[:1].isdigit() or starts_with_a_name or bool(callout_in(terms_of(text)[0]))


def looks_like_a_shape(text: str) -> bool:
    """Whether it is written as shapes are, be it in the catalogue or not."""
    family, numbers = parse_designation(text)
    is_long = len(numbers) > 1 and bool(_SIZES.search(text))
    is_large = bool(numbers) and len(family) > 2 and numbers[0] >= _SMALLEST_SHAPE
    return bool(
        names_in(text) or is_a_drawing(text) or (family_ideas(family) and (is_long or is_large))
    )


def looks_like_a_plate(text: str) -> bool:
    return bool(_SIZES.search(text) or ("/" in text and "plate" in understand(text).words))


def is_steelwork(text: str) -> bool:
    return looks_like_a_shape(text) or looks_like_a_plate(text)


def without_grade(text: str) -> tuple[str, Grade | None]:
    """PL 20x300 S355, as the plate and its grade."""
    if " " not in text or _ENDS_IN_SIZES.search(text) or is_name(text):
        return text, None
    words = re.sub(r"[(),;]| - ", " ", text).split()
    for n in range(max(1, len(words) - 4), len(words)):
        head, tail = " ".join(words[:n]), " ".join(words[n:])
        is_whole = is_name(head) or (_SIZES.search(head) and not _SIZES.search(tail))
        if is_whole and (grade := grade_named(tail)) and not understand(tail).ideas & _ADDS:
            return text[: text.rindex(words[n])].rstrip(" (,;-"), grade
    return text, None


def section_in(text: str, units: str | None, decimal: str | None) -> Section:
    """Programs put more in the cell, as in "W Shapes: W14X90" and "3 - IPE 300 | Euronorm"."""
    try:
        return parse_section(text, units, decimal)
    except BauerError:
        names = names_in(text)
        if len({parse_designation(name) for name, _ in names}) != 1 or len(terms_of(text)) > 1:
            raise
        rest, near = text.replace(names[0][0], " "), understand(names[0][1])
        is_odd = near.unknown or near.symbols or near.number or re.match(r" *\([2-4]\)", rest)
        if is_odd or _SIZES.search(rest) or understand(rest).ideas & _ADDS:
            raise
    if count := re.match(r" *([2-4]) ", rest):
        warn(f"The {count[1]} in {text!r} was taken as the section's number, and not as a count.")
    return parse_section(names[0][0], units, decimal)


def drawing_in(folder: Path, text: str, units: str | None) -> Section | None:
    """The drawing that the text names. Nothing outside the folder is opened."""
    if not is_a_drawing(text):
        return None
    if re.search(r"[/\\:]", text):
        raise InputError(f"put {text!r} in the same folder as this file, and give only its name")
    from bauer.inputs.drawing import read_drawing

    return read_drawing(folder / text.strip(), units)


def is_a_drawing(text: str) -> bool:
    return text.strip().lower().endswith(".dxf")


def finish_in(text: str) -> str:
    """A hollow section's finish: "hot", "cold", or "" if the text says neither, or both."""
    found = [finish for finish in ("hot", "cold") if says(finish, plain(text))]
    return found[0] if len(found) == 1 else ""


def callout_in(text: str, mark: str | None = None) -> Callout | None:
    with suppress(BauerError):
        return parse_callout(without_grade(text)[0], mark)
    return None


@lru_cache(maxsize=4096)
def types_in(text: str) -> Ideas:
    """The types of section that the words stand for, or else the letters."""
    said = understand(text[:100])
    spelled = Ideas(idea for idea in said.words if idea.startswith(("a-", "an-")))
    letters = re.findall(r"[^\W\d_]+", re.sub(r"(?i)\bt ?[&/+] ?b\b|\bw/", " ", text[:100]))
    found = spelled or Ideas().union(*map(family_ideas, letters))
    return found or Ideas({"a-plate"} if said.words == {"plate"} else ())
