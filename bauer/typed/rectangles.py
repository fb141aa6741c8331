"""Rectangles as typed on a command line, from top to bottom: 125x8 6x100 75x8, or PL1/2x12."""

import re

from bauer.errors import InputError, remembered, warn
from bauer.section.bands import Rectangle
from bauer.section.description import number
from bauer.section.section import Section
from bauer.typed import lengths

CALLOUT = "pl"
_BY = re.compile(r" ?[x×*✕] ?")
_PLATE_LIKE = 4  # times as wide as it is thick


@remembered
def parse_rectangles(
    text: str, units: str | None = None, decimal: str | None = None, are_covers: bool = False
) -> Section:
    """A bare AxB is width × height. A callout lies flat, unless it is the web."""
    mark, pairs, callouts = lengths.decimal_mark(decimal), [], []
    for n, word in enumerate(_words(text), 1):
        sizes = word.removeprefix(CALLOUT).split("x")
        if len(sizes) != 2 or not all(sizes):
            raise InputError(
                f"rectangle {n}: {word!r} is not a width and a height. Write it like 125x8"
            )
        pair = [lengths.parse_length(size, f"rectangle {n} ({word})", mark) for size in sizes]
        if are_covers and any(size.is_fraction for size in pair) and word.startswith(CALLOUT):
            pair = [size._replace(unit=size.unit or "in") for size in pair]
        pairs.append(lengths.sharing_units(pair))
        callouts.append(word.startswith(CALLOUT))
    units = lengths.settle_units([length for pair in pairs for length in pair], units)
    rectangles = [lengths.rectangle_in(units, b, h) for b, h in pairs]
    web = None if are_covers or not any(callouts) else _web_among(rectangles, callouts)
    for n, (b, h, _) in enumerate(rectangles):
        if callouts[n] and (b < h) != (n == web):
            rectangles[n] = Rectangle(h, b)
    section = Section(tuple(rectangles), units)
    _question(rectangles, are_covers)
    return section


def _web_among(plates: list[Rectangle], callouts: list[bool]) -> int | None:
    """The most slender plate between the outer two, unless a bare rectangle stands already."""
    if any(
        b < h and not is_callout for (b, h, _), is_callout in zip(plates, callouts, strict=True)
    ):
        return None
    slenderness = [max(b, h) / (min(b, h) or 1) for b, h, _ in plates]
    inner = [n for n in range(1, len(plates) - 1) if callouts[n]]
    if len(plates) > 2:
        return max(inner, key=slenderness.__getitem__, default=None)
    if len(plates) == 1:
        b, h, _ = plates[0]
        warn(f"A callout does not say which way a plate lies. It was taken {number(b)} wide.")
        return 0 if b < h else None
    web = max((n for n in (1, 0) if callouts[n]), key=slenderness.__getitem__)
    warn(f"Of two plates, the {('first', 'second')[web]} was taken as the web.")
    return web


def _question(plates: list[Rectangle], are_covers: bool) -> None:
    """Warn of a bare AxB that is probably meant the other way round."""
    if are_covers:
        doubted = [plate for plate in plates if 0 < plate.width < plate.height]
    elif len(plates) == 3:
        (t0, b0), (t1, b1), (t2, b2) = sizes = [sorted((b, h)) for b, h, _ in plates]
        are_plates = all(0 < _PLATE_LIKE * thin <= wide for thin, wide in sizes)
        is_a_girder = are_plates and t1 < max(t0, t2) and t1 <= min(t0, t2) and b1 >= min(b0, b2)
        lying = (p for n, p in enumerate(plates) if (p.width < p.height) != (n == 1))
        doubted = list(lying) if is_a_girder else []
    else:
        return
    if doubted:
        b, h, _ = doubted[0]
        lies, width, height = "stands on edge" if b < h else "lies flat", number(b), number(h)
        warn(
            f"{width}x{height} is width × height, so this plate {lies}. If it is the other way"
            f" round, write {height}x{width} or PL{width}x{height}."
        )


def _words(text: str) -> list[str]:
    """One word a rectangle, though a shell splits 125 x 8, 8x1 1/2 and 8x20 mm into several."""
    text = re.sub(r"[,;]( |$)", " ", _BY.sub("x", lengths.tidy(text)))
    words: list[str] = []
    for word in text.split():
        if words and _continues(words[-1], word):
            words[-1] += " " + word
        else:
            words.append(word)
    return words


def _continues(previous: str, word: str) -> bool:
    # In "8x1 1/2x15" the fraction must start a rectangle: no rectangle has three sizes.
    if "x" in previous and "x" in word:
        return False
    return bool(re.match(r"\d+/\d", word)) or word.split("x")[0] in lengths.UNIT_WORDS
