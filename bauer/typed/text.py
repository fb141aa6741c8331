"""A section as text: parts from top to bottom, 200x14 IPE 300; or added up, W24x68 + C15x33.9."""

import re

from bauer.catalogue.lookup import families, named
from bauer.catalogue.names import parse_designation
from bauer.errors import InputError, SectionError, warn
from bauer.section.parts import bounds_of
from bauer.section.section import Section
from bauer.typed import lengths
from bauer.typed.assembly import Piece, assemble, laid, part_among, side_among
from bauer.typed.by_name import is_name, lookup
from bauer.typed.callouts import Callout, parse_callout
from bauer.typed.changes import changed, split_changes
from bauer.typed.cold_formed import cold_formed_name
from bauer.typed.pairs import starts_as_a_pair
from bauer.typed.rectangles import CALLOUT, parse_rectangles
from bauer.vocabulary import pattern, says, understand

_LONGEST_NAME = 8  # words
_TOO_SMALL, _TOO_WIDE = 0.06, 4  # times the shape's larger size
_RECTANGLE = re.compile(rf"({CALLOUT})?[\d./-]+[xX×*][\d./-]+")
_STARTS_WITH_LETTERS = re.compile(
    rf"(?i)(?!x\W*$|x[\d.]|(mm|cm|m|in\w*|ft)\W*(x|$)|nan|inf|{CALLOUT}[\d.])[a-z]"
)
_ENDS_IN_LETTERS = re.compile(r"(?i)[\d.,x×* ]+(u[kbc]{1,2}|[rsc]hs|ubp|pfc|w[bc])(?![a-z])")
_BETWEEN_SIZES = re.compile(r"(?i)[\d.]+[x×*][\d.]+ [sc]hs [\d.]+[x×*][\d.]+(?= |$)")
_ON_A_HOLLOW = re.compile(r"(?i)\S+ [rsc]hs \d\S*x\S+x")  # a plate, and not the hollow's sizes
_WITHOUT_LETTERS = re.compile(r"(?i)\d{3,4}x\d{2,3}x\d+")  # a UB or a UC
_BEFORE_SIZES = re.compile(r"(?<![\w.])([^\W\d]{2,})\.? ?(?=\.?\d)")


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
    return _top_to_bottom(_BEFORE_SIZES.sub(_marked, text), units, decimal)


def terms_of(text: str) -> list[str]:
    """What stands between + or "with"."""
    if not says("with", text.lower()):
        return [text.strip(" ,;")]
    joint = rf"(?i)(?<![\d.]e)(?<=.)(?:{pattern('with').pattern})"
    text = re.sub(r"(?i)\b(t|top|oben|sup\.?) ?\+ ?(?=b\b|bot|unten|inf)", r"\1 & ", text)
    return [term.strip(" ,;") for term in re.sub(joint, "\0", text).split("\0")]


def shape_piece(text: str, units: str | None) -> Piece:
    """A named shape, with any words such as "cap channel" around it."""
    words = text.replace("(", " ").replace(")", " ").split()
    spans = ((a, b) for a in range(len(words)) for b in range(len(words), a, -1))
    for start, end in spans if len(words) <= 2 * _LONGEST_NAME else ():
        said = understand(" ".join(words[:start] + words[end:]))
        is_plain = not (said.unknown or said.number or said.words & {"extra", "an-other"})
        if is_plain and is_name(name := " ".join(words[start:end])):
            return Piece(lookup(name, units=units), part_among(said.words), side_among(said.words))
    return Piece(lookup(text, units=units))  # for its message


def _marked(match: re.Match[str]) -> str:
    """PL, FL, Bl. and their like, as one mark."""
    is_plate = match[1].lower() == "fl" or understand(match[1]).words == {"plate"}
    return CALLOUT if is_plate else match[0]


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


def _top_to_bottom(text: str, units: str | None, decimal: str | None) -> Section:
    phrases = _phrases(text.split()) or [("", False)]
    if len(phrases) == 1:
        words, is_a_name = phrases[0]
        return lookup(words, units=units) if is_a_name else parse_rectangles(words, units, decimal)
    if any(re.fullmatch(r"0+[xX×*]\S+", words) for words, _ in phrases):
        raise InputError("a gap beside a rolled shape needs a plate on its other side")
    names = [n for n, (_, is_a_name) in enumerate(phrases) if is_a_name]
    _refuse_pair_among([phrases[n][0] for n in names])
    own = {n: lookup(phrases[n][0], units=units) for n in names}
    beams = [n for n in names if own[n].placed()[0].kind in ("i_section", "plate")]
    base = (beams or names)[0]
    whole, bounds = own[base], bounds_of(own[base].placed())
    for n in (*reversed(range(base)), *range(base + 1, len(phrases))):
        if n in own:
            part = own[n].converted(whole.units)
            part = laid(part, "top" if n < base else "bottom") if beams else part
        else:
            part = parse_rectangles(phrases[n][0], whole.units, decimal, are_covers=True)
        rectangles = part.rectangles
        # A gap at the near end of a run of plates still holds them off the shape.
        inward = rectangles[::-1] if n < base else rectangles
        gap = sum(h for _, h, _ in inward[: next((k for k, r in enumerate(inward) if r.width), 0)])
        whole = part.on_top_of(whole, gap=gap) if n < base else part.below(whole, gap=gap)
        shares = [max(b, h) / max(bounds.width, bounds.height) for b, h, _ in rectangles if b]
        if shares and not _TOO_SMALL < max(shares) < _TOO_WIDE:
            warn(
                f"{phrases[n][0]} is very {'wide' if max(shares) > 1 else 'small'} for"
                f" {phrases[base][0]}. It was read in {'inches' if whole.units == 'in' else 'mm'}."
            )
    return whole


def _phrases(words: list[str]) -> list[tuple[str, bool]]:
    """Each designation, and each run of rectangles between them."""
    phrases: list[tuple[str, bool]] = []
    while words:
        length = _name_length(words)
        if not length and phrases and not phrases[-1][1]:
            phrases[-1] = (f"{phrases[-1][0]} {words[0]}", False)
        else:
            phrases.append((" ".join(words[: length or 1]), bool(length)))
        words = words[length or 1 :]
    return phrases


def _starts_with_a_rolled_shape(words: list[str]) -> bool:
    starts = (" ".join(words[:n]) for n in range(1, min(len(words), _LONGEST_NAME) + 1))
    return any(named(start) or starts_as_a_pair(start) for start in starts)


def _name_length(words: list[str]) -> int:
    """How many of the first words make a designation, be it known or not."""
    text = " ".join(words)
    starts_with_letters = _STARTS_WITH_LETTERS.match(words[0]) or starts_as_a_pair(text)
    ends_in_letters = None if starts_with_letters else _ENDS_IN_LETTERS.match(text)
    if not starts_with_letters and (not ends_in_letters or _ON_A_HOLLOW.match(text)):
        return int(bool(_WITHOUT_LETTERS.fullmatch(text)))
    if both_ways := _BETWEEN_SIZES.match(text):
        raise InputError(
            f"in {both_ways[0]!r}, {words[1]} may belong to the sizes on either side."
            f" Write the plate as a callout, as in PL{words[0]}"
        )
    if _RECTANGLE.fullmatch(words[0]) and _starts_with_a_rolled_shape(words[1:]):
        return 0  # the 200x18 of 200x18 UB 457x191x67 is a plate, and no 200UB18
    length = 0
    for n, word in enumerate(words[:_LONGEST_NAME], 1):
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
    length = 1 + (
        parse_designation(words[0]).family in families() and not re.search(r"\d", words[0])
    )
    while length < len(words) and not _RECTANGLE.fullmatch(words[length]):
        length += 1
    return length
