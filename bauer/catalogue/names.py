"""A designation as its family and its numbers, however it is typed."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_LONGEST = 60
_NUMBER = re.compile(r"(?:(\d+)[- _])?(\d+)/(\d+)|\d+(?:[.,_]\d+)?|\.\d+")
_MARKS = re.compile(r"[\s;@_.\"-]")
_OTHER_NAMES = {
    **{short: "IS" + short for short in ("JB", "LB", "MB", "WB", "HB", "JC", "LC")},
    "INP": "IPN",
    "UNP": "UPN",
    "U": "UPN",
    "IPB": "HEB",
    "UKB": "UB",
    "UKC": "UC",
    "UKBP": "UBP",
    "UKPFC": "PFC",
    "UKA": "L",
    "PIPEXSTRONG": "PIPEXS",
    "PIPEXXSTRONG": "PIPEXXS",
}
_TAKE_A_SUFFIX = ("", "HE", "HL", "IPE", "PIPE")  # as in HE 200 B
_DEEPEST_ISWB = 600  # Australia's WB start at 700


class Designation(NamedTuple):
    family: str
    numbers: tuple[float, ...]


@lru_cache(maxsize=4096)
def parse_designation(text: str) -> Designation:
    if len(text) > _LONGEST:
        return Designation("", ())
    text = re.sub(r"(?<=\d)([¼-¾⅐-⅞])", r" \1", text)
    text = unicodedata.normalize("NFKC", text).upper().replace("⁄", "/")
    text = re.sub(r"SCH\w*\W*(40|80)$", lambda m: {"40": "STD", "80": "XS"}[m[1]], text.strip())
    text = re.sub(r"KG\s*/\s*M\b|KG\b", "", text)
    text = re.sub(r"(?<=\d)\s*[X×*]\s*(?=[\d.])", ";", text)
    letters = _MARKS.sub("", _NUMBER.sub("", text))
    numbers = tuple(map(_value, _NUMBER.finditer(text)))
    first = _MARKS.sub("", _NUMBER.split(text, 1)[0])
    if first != letters and first not in _TAKE_A_SUFFIX:  # S12x50 T is no ST12x50
        return Designation(f"{first} {letters[len(first) :]}", numbers)
    if letters == "WB" and numbers and numbers[0] > _DEEPEST_ISWB:
        return Designation(letters, numbers)
    return Designation(_OTHER_NAMES.get(letters, letters), numbers)


def _value(match: re.Match[str]) -> float:
    if not match[2]:
        return float(re.sub("[,_]", ".", match[0]))
    return int(match[1] or 0) + int(match[2]) / (int(match[3]) or 1e-9)
