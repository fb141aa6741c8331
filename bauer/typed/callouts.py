"""One plate as a drawing calls it out: PL 20x300, 2-PL 1/2x12 T&B, Bl. 300/20, -300x20."""

import re
from typing import NamedTuple

from bauer.errors import InputError
from bauer.sizes import positive
from bauer.typed import lengths
from bauer.typed.assembly import Piece, Plate, part_among, side_among
from bauer.typed.lengths import Length
from bauer.units import convert_length
from bauer.vocabulary import Ideas, understand

_COUNT = re.compile(
    r"\(([1-9])\)|([1-9]) ?(?:-(?! ?\d+/\d)|/(?!(?:2|4|8|16|32)\b)|x ?(?=[(a-z])|nos?\b\.?|off\b)"
    r"|([1-9]) ?(?=(?!(?:x|mm|cm|in|ft)(?![a-z]))[^\W\d])"
)
_WORD = re.compile(r"(?:[^\W\dx]|x(?=[^\W\d])|(?<=[^\W\d]{2})x(?!\W*\d))+\.?|[&:=()\[\]⌀▭≠]")
_OF_PLATES = Ideas(
    {"plate", "flange", "web", "cover", "cap", "top", "bottom", "filler", "width", "depth"}
    | {"thickness", "length", "steel", "total", "y", "a-plate"}
)
_THINNEST_MM = 3


class Callout(NamedTuple):
    sizes: list[Length]  # two, in either order
    ideas: Ideas  # of the words around them
    number: int

    def piece(self, units: str, bare: str | None = None) -> Piece:
        """A size with no unit is in `bare`, or else in `units`; but a fraction is in inches."""
        bare = bare or ("in" if any(size.is_fraction for size in self.sizes) else units)
        sizes = [
            convert_length(positive(s.value, "size"), s.unit or bare, units) for s in self.sizes
        ]
        body = Plate(max(sizes), min(sizes))
        return Piece(body, part_among(self.ideas), side_among(self.ideas), self.number)


def parse_callout(text: str, mark: str | None = None) -> Callout | None:
    """None if the text is something else, such as a rolled shape's name."""
    said = lengths.tidy(text[:100]).lstrip("-– ")
    said = re.sub(r"\bt ?(&|/|\+|and) ?b\b", "both", re.sub("[×*✕]", "x", said))
    count = _COUNT.match(said)
    said = said[count.end() :] if count else said
    words = [w for w in _WORD.findall(said) if w.rstrip(".") not in lengths.UNIT_WORDS]
    spoken = understand(" ".join(words))
    whose = {"a-i", "mark"} if part_among(spoken.words) else set()  # as in "girder web 800x8"
    if spoken.unknown or spoken.symbols or not spoken.words <= _OF_PLATES | whose:
        return None
    rest = _WORD.sub(lambda word: " " if word[0] in words else word[0], said).strip(" ,-")
    if "x" not in rest and not re.match(r"\d{2,}", rest):
        return None  # 1/2 is a fraction, where 300/20 is a plate
    texts = rest.split("x" if "x" in rest else "/")
    if "x" not in rest and texts[2:] and not words:
        return None  # a date
    if len(texts) not in (2, 3) or not all(map(lengths.is_length, texts)):
        return None
    sizes = [lengths.parse_length(each, repr(text.strip()), mark) for each in texts]
    number = int(count[count.lastindex or 0]) if count else 1
    if len(sizes) == 3:  # a count comes first, or a length comes last
        first, second, third = (size.value for size in sizes)
        is_long = "'" in texts[2] or "ft" in texts[2] or third > max(first, second)
        is_metric = not any(size.unit == "in" or size.is_fraction for size in sizes)
        if first == 2 and (not is_long or (is_metric and second > _THINNEST_MM and not words)):
            number, sizes = 2, sizes[1:]
        elif is_long:
            sizes = sizes[:2]
        elif words:
            raise InputError(f"{text.strip()!r} has three sizes. Give the width and the thickness")
        else:
            return None
    # FL is a flat before its sizes, and a flange only beside other words.
    ideas = spoken.words - {"flange"} | {"plate"} if words in (["fl"], ["fl."]) else spoken.words
    return Callout(lengths.sharing_units(sizes), ideas, number)
