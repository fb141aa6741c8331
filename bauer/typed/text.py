"""A section as text: parts from top to bottom, 200x14 IPE 300; or added up, W24x68 + C15x33.9."""

import re
from collections.abc import Sequence
from itertools import takewhile

from bauer.errors import InputError, SectionError, warn
from bauer.section.bands import Rectangle
from bauer.section.parts import bounds_of
from bauer.section.section import Section
from bauer.typed import lengths
from bauer.typed.assembly import Piece, assemble, laid, part_among, side_among
from bauer.typed.by_name import is_name, lookup
from bauer.typed.callouts import Callout, parse_callout
from bauer.typed.changes import changed, split_changes
from bauer.typed.cold_formed import cold_formed_name
from bauer.typed.pairs import starts_as_a_pair
from bauer.typed.phrases import LONGEST_NAME, Phrase, phrases_of, spans_of, terms_of
from bauer.typed.rectangles import parse_rectangles
from bauer.units import in_words
from bauer.vocabulary import understand

_TOO_SMALL, _TOO_WIDE = 0.06, 4  # times the shape's larger size


def section_of(given: Section | str) -> Section:
    if isinstance(given, str):
        return parse_section(given)
    if not isinstance(given, Section):
        raise SectionError(
            f'expected a section, such as bauer.stack([(125, 8)]) or "IPE 400", not {given!r}'
        )
    return given


def parse_section(text: str, units: str | None = None, decimal: str | None = None) -> Section:
    """Read what the command line takes, such as "200x14 IPE400 200x14" or "W24x68 + C15x33.9".

    Bare sizes are in `units`, or else in those of the first rolled shape. `decimal` is "point" or
    "comma", for a number such as 1,250.
    """
    if not isinstance(text, str):
        raise InputError(f'expected text such as "200x14 IPE400", not {text!r}')
    if re.search(r"(?i)\.(csv|xls\w?|ods|toml|dxf)$", text):
        raise InputError(f"{text!r} looks like a file. Read it with bauer.read_section")
    before, changes = split_changes(text)
    if changes:
        return changed(parse_section(before, units, decimal), changes, decimal)
    if build := cold_formed_name(text):
        return build(units)
    if len(terms := terms_of(text)) > 1:
        return _added_up(terms, units, decimal)
    return _top_to_bottom(phrases_of(text), units, decimal)


def shape_piece(text: str, units: str | None) -> Piece:
    """A named shape, with any words such as "cap channel" around it."""
    words = text.replace("(", " ").replace(")", " ").split()
    if len(words) > 2 * LONGEST_NAME:
        return Piece(lookup(text, units=units))
    for start, end in spans_of(words):
        said = understand(" ".join(words[:start] + words[end:]))
        is_plain = not (said.unknown or said.number or said.words & {"extra", "an-other"})
        if is_plain and is_name(name := " ".join(words[start:end])):
            return Piece(lookup(name, units=units), part_among(said.words), side_among(said.words))
    return Piece(lookup(text, units=units))  # for its message


def _added_up(terms: list[str], units: str | None, decimal: str | None) -> Section:
    found: list[Callout | Piece] = []
    for term in terms:
        found.append(parse_callout(term, lengths.decimal_mark(decimal)) or shape_piece(term, units))
        if isinstance(piece := found[-1], Piece) and isinstance(piece.body, Section):
            units = piece.body.units
    _refuse_pair_among([t for t, e in zip(terms, found, strict=True) if isinstance(e, Piece)])
    sizes = [size for each in found if isinstance(each, Callout) for size in each.sizes]
    units = lengths.settle_units(sizes, units)
    return assemble([e.piece(units) if isinstance(e, Callout) else e for e in found], units)


def _refuse_pair_among(names: list[str]) -> None:
    """Beside a beam, 2 C15x33.9 may as well be one on each flange."""
    if names[1:] and (pair := next(filter(starts_as_a_pair, names), None)):
        raise InputError(f"{pair!r} is a pair. To join it to another shape, use a section file")


def _top_to_bottom(phrases: list[Phrase], units: str | None, decimal: str | None) -> Section:
    if len(phrases) < 2:
        text, is_a_name = phrases[0] if phrases else ("", False)
        return lookup(text, units=units) if is_a_name else parse_rectangles(text, units, decimal)
    if any(re.fullmatch(r"0+[xX×*]\S+", phrase.text) for phrase in phrases):
        raise InputError("a gap beside a rolled shape needs a plate on its other side")
    names = {n: phrase.text for n, phrase in enumerate(phrases) if phrase.is_a_name}
    _refuse_pair_among(list(names.values()))
    shapes = {n: lookup(name, units=units) for n, name in names.items()}
    beams = [n for n, shape in shapes.items() if shape.placed()[0].kind in ("i_section", "plate")]
    base = min(beams or shapes)  # the rest is added outward from this shape
    whole, bounds = shapes[base], bounds_of(shapes[base].placed())
    for n in (*reversed(range(base)), *range(base + 1, len(phrases))):
        is_above = n < base
        if n in shapes:
            part = shapes[n].converted(whole.units)
            part = laid(part, "top" if is_above else "bottom") if beams else part
        else:
            part = parse_rectangles(phrases[n].text, whole.units, decimal, are_covers=True)
        rectangles = part.rectangles
        if is_above:
            whole = part.on_top_of(whole, gap=_opening_gap(rectangles[::-1]))
        else:
            whole = part.below(whole, gap=_opening_gap(rectangles))
        shares = [max(b, h) / max(bounds.width, bounds.height) for b, h, _ in rectangles if b]
        if shares and not _TOO_SMALL < max(shares) < _TOO_WIDE:
            warn(
                f"{phrases[n].text} is very {'wide' if max(shares) > 1 else 'small'} for"
                f" {names[base]}. It was read in {in_words(whole.units)}."
            )
    return whole


def _opening_gap(outward: Sequence[Rectangle]) -> float:
    """A gap at the near end of a run of plates still holds them off the shape."""
    return sum(gap.height for gap in takewhile(lambda rectangle: not rectangle.width, outward))
