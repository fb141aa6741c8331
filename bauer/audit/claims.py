"""What a label says. Arithmetic decides what a cell is; words only support or object."""

import re
from functools import lru_cache
from typing import NamedTuple

from bauer.audit.wording import (
    AREA,
    AXIS,
    CENTROID,
    ELASTIC,
    INERTIA,
    PLASTIC,
    POWERS,
    RADIUS,
    SHAPE,
)
from bauer.vocabulary import plain, says

_SQUARE = re.compile(r"\b(sq|cu)\.? ?(mm|cm|m|in|ft)\b", re.IGNORECASE)


def fold(text: str) -> str:
    """Lower case without accents; ȳ keeps its bar, and 10³ its meaning."""
    text = re.sub(r"(?<=\d)(?=[²³¹⁰-⁹])", "^", text).replace("ȳ", "ybar")
    text = _SQUARE.sub(lambda m: m[2] + ("2" if m[1][0] in "sS" else "3"), text)
    return " ".join(plain(re.sub("[_{}ΣƩ∑]", "", text).replace("Ỹ", "Y~")).split())


# A symbol counts only as the first or the last word of a label, and must be the whole of it.
_SUFFIX = (
    r",?(t|b|c|s|i|top|bot|bottom|min|max|sup|inf|o|u|a|g|n|tr|cr|id|tot|total|comp|na|net|eff?|上"
    r"|下)?"
)
_SYMBOLS = {
    name: re.compile(pattern)
    for name, pattern in {
        INERTIA: rf"i,?([xyz]-?[xyz]?)?{_SUFFIX}\d?|i,?([gc][xyz]|eq|td|om|ges|un?cr?)"
        r"|j[xyz]{1,2}|moi|m\.?i\.?",
        ELASTIC: rf"(sm|[zsw],?(pl?|el?)?,?[xyz]{{0,2}}){_SUFFIX}|i/[vcy]",
        AREA: r"a,?(g|c|tot|total|tr|id|gross)?|c\.?s\.?a\.?",
        RADIUS: r"r,?(x|y|z|min){0,2}",
        CENTROID: r"[xyz].?bar|[xyz],?[csg]g?|[yzec],?(t|b|top|bot|bottom|sup|inf|o|u|a|0|上|下)",
        AXIS: r"[yz](~|,?p(l|na)?)",
    }.items()
}
_LETTER = re.compile(
    r"(?<![a-z])(?:[izswr],?(?:pl?|el?)?,?([xyz])-?\1?,?(?:[tbc]|top|bot|min|max)?"
    r"|([xyz])(?:-\2|.axis))(?![a-z])"
)
_UNIT = re.compile(
    r"(?<![a-zа-я/·*])(?<![a-z][-.])(mm|cm|m|in|ft|мм|см"
    r"|м)\.? ?\^?\(?([234])?(?![a-zа-я/·*\d])(?! [a-z]|[-.][a-z])"
)
_ANY_UNIT = re.compile(
    r"[\[(]?(((kn|n|kips?|kgf?|t|lbs?)[-·./ ]?)?(mm|cm|m|in|ft)\.?\^?\d?|kn|n|kips?|kg"
    r"|[mgk]pa|[kp]si|%)[])]?"
)
_SCALE = re.compile(r"10 ?\^ ?(-?\d+)|(?<![\d.])10([3-9])(?!\d)|(?<![a-z])e\+?0?(\d+)|(1,?000)")
_LATIN = {"мм": "mm", "см": "cm", "м": "m"}
_MOST_WORDS = 6  # in a short label
_MOST_TENS = 15


class Label(NamedTuple):
    text: str = ""  # as written
    claims: frozenset[str] = frozenset()  # the results that it could name
    objects: bool = False  # it names something other than the whole section's own property
    is_foreign: bool = False  # a force, a mass or a stiffness
    unit: str | None = None
    power: int | None = None
    scale: float = 1  # the 10³ of "10³ mm³"
    edge: str = ""  # "top" or "bottom", if it spells out one alone
    extreme: str = ""  # "min" or "max"
    letter: str = ""  # of the axis of bending
    plainly: str = ""  # PLASTIC or ELASTIC
    is_vague: bool = False  # J may be a second moment, a polar one or the torsion constant
    is_given: bool = False  # by the user, who named the cell as a result

    def names(self, quantity: str) -> bool:
        return quantity in self.claims and not self.objects

    def suggests(self, quantity: str) -> bool:
        """By its words or, failing those, by its unit."""
        by_unit = not self.claims and not self.objects and self.power == POWERS[quantity]
        return quantity in self.claims or by_unit


def is_unit(text: str) -> bool:
    return bool(_ANY_UNIT.fullmatch(fold(text))) and text not in ("M", "N", "n")


def _symbols(said: str) -> set[str]:
    """The results whose symbols start or end a short label, or stand before an = in a long one."""
    tokens = [
        token.strip(",.'")
        for token in re.findall(r"[^\s=:()\[\]]+", said)
        if not _ANY_UNIT.fullmatch(token) and token != "web"  # which is not We, at the bottom
    ]
    if len(tokens) <= _MOST_WORDS:
        ends = [*tokens[:1], *tokens[-1:], "".join(tokens[:2])]
    else:
        ends = re.findall(r"(\w+) ?=", said)
    return {name for name, pattern in _SYMBOLS.items() if any(map(pattern.fullmatch, ends))}


def _claims(said: str, power: int | None) -> set[str]:
    plastic, elastic, symbol = says("plastic", said), says("elastic", said), _symbols(said)
    moduli = {PLASTIC} if plastic else {ELASTIC} if elastic else {PLASTIC, ELASTIC}
    axes = {AXIS} if plastic else {CENTROID} if elastic else {CENTROID, AXIS}
    # 半径 alone is any radius, and with 回 it is that of gyration.
    is_any_radius = "半径" in said and "回" not in said and not says("inertia", said)
    inertia = {RADIUS} if power == 1 else {INERTIA}
    # The first that fits wins: "second moment of area" is no area.
    choices = (
        (says("shape_factor", said), {SHAPE}),
        (says("gyration", said) and not is_any_radius, {RADIUS}),
        (says("inertia", said), inertia),
        (says("modulus", said), moduli),
        (INERTIA in symbol or (power == 4 and said[:1] == "j"), inertia),
        (ELASTIC in symbol and power == 3, moduli),
        (says("centroid", said), {CENTROID}),
        (says("neutral_axis", said), axes),
        (says("area", said), {AREA}),
        (ELASTIC in symbol, moduli | (symbol & {CENTROID})),
        *((name in symbol, {name}) for name in (AXIS, CENTROID, AREA, RADIUS)),
    )
    fitting = ({c for c in its if power in (None, POWERS[c])} for fits, its in choices if fits)
    return next(filter(None, fitting), set())


def _unit(places: list[str]) -> tuple[str | None, int | None]:
    """The last unit of length in the first text that has one, and its power."""
    for place in places:
        # An M that starts a label is a moment, and no metre.
        if found := _UNIT.findall(re.sub(r"^m\b(?=\W*[a-z(\[])", "", place)):
            unit, exponent = found[-1]
            return _LATIN.get(unit, unit), int(exponent or 1)
    return None, None


def _scale(places: list[str]) -> float:
    found = next(filter(None, map(_SCALE.search, places)), None)
    if not found:
        return 1.0
    raised, run_on, exponent, thousand = found.groups()  # 10^3, 103, E3 and 1,000
    tens = 3 if thousand else int(raised or run_on or exponent)
    return 10.0 ** max(-_MOST_TENS, min(tens, _MOST_TENS))


def _objects(said: str, claims: set[str]) -> bool:
    """Whether the words name another property, or that of a half or of one part."""
    is_of_a_half = claims & {CENTROID, AREA} and says("a_half", said)
    is_of_a_part = (
        (claims & {AREA, INERTIA} or claims == {PLASTIC})
        and says("a_part", said)
        and not says("the_whole", said)
    )
    return bool(says("other_property", said) or is_of_a_half or is_of_a_part)


@lru_cache(maxsize=4096)
def understand(text: str, beside: tuple[str, ...] = ()) -> Label:
    """`beside` are other texts that may give the unit."""
    said = fold(text)
    places = [*map(fold, beside), said]
    unit, power = _unit(places)
    is_foreign = any(says("no_geometry", place) for place in (said, *map(fold, beside[:1])))
    claims = _claims(said, power) if not is_foreign or unit else set()
    edges = [edge for edge in ("top", "bottom") if says(f"{edge}_edge", said)]
    is_a_case = (claims & {CENTROID, AXIS} and says("a_part", said)) or says("load_case", said)
    letters = {"".join(found) for found in _LETTER.findall(said)}
    words = {PLASTIC: "plainly_plastic", ELASTIC: "plainly_elastic"}
    plainly = [name for name, word in words.items() if says(word, said)]
    return Label(
        text=" ".join(text.split()).strip(" =:"),
        claims=frozenset(claims),
        objects=is_foreign or _objects(said, claims),
        is_foreign=is_foreign and not (power and power > 1),
        unit=unit,
        power=power,
        scale=_scale(places),
        edge=edges[0] if len(edges) == 1 and not is_a_case else "",
        extreme=next(iter(re.findall(r"(?:min|max)(?![a-hj-z])", said)), ""),
        letter=letters.pop() if len(letters) == 1 else "",
        is_vague=bool(re.match(r"j(?![xyz])", said)) and not says("inertia", said),
        plainly=plainly[0] if len(plainly) == 1 else "",
    )
