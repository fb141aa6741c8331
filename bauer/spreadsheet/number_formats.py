"""Number formats: those that files give only by number, and what a format makes of a number."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

# ECMA-376 part 1, 18.8.30. Those of currencies vary by country, and are given without their sign.
BUILT_IN = {
    **dict(enumerate(("General", "0", "0.00", "#,##0", "#,##0.00"))),
    **dict(enumerate(("0%", "0.00%", "0.00E+00", "# ?/?", "# ??/??", "mm-dd-yy"), 9)),
    **dict(enumerate(("d-mmm-yy", "d-mmm", "mmm-yy", "h:mm AM/PM", "h:mm:ss AM/PM"), 15)),
    **dict(enumerate(("h:mm", "h:mm:ss", "m/d/yy h:mm"), 20)),
    **dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0_);(#,##0)"),
    **dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00_);(#,##0.00)"),
    **dict(enumerate(("mm:ss", "[h]:mm:ss", "mmss.0", "##0.0E+0", "@"), 45)),
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^][]*\]|general', re.IGNORECASE)


@lru_cache(maxsize=4096)
def is_date(number_format: str) -> bool:
    """A format with places for digits is a number's, even where its unit is not in quotes."""
    bare = _LITERAL.sub("", number_format).partition(";")[0].lower()
    return bool(re.search("[dmyhs]", bare)) and not re.search("[0#?]", re.sub(r"s\.0+", "", bare))


def rounded_as_shown(value: float, number_format: str) -> float:
    bare = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].', "", number_format)
    if scientific := re.search(r"\.([0#]*)E[-+]", bare):
        return float(f"{value:.{len(scientific[1])}e}")
    digits = re.search(r"[0#](?:\.([0#?]*))?(E[-+]|\s*%)?(?![0#,.])", bare.split(";")[0] + " ")
    if not digits:
        return value
    places = len(digits[1] or "") + (2 if "%" in bare else 0)
    return round(value * (1 + 1e-15), places)  # a half goes away from zero, as in Excel


def as_date(days: float, from_1904: bool) -> object:
    """The date or the time of day; or the number itself, if it is neither."""
    if not 0 <= days < 2_950_000:
        return days
    # Excel counts a 29 February 1900.
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30)
    moment = start + timedelta(milliseconds=round(days * 86_400_000))
    return moment.time() if days < 1 else moment


def from_iso(text: str) -> object:
    """A date, a time or a duration, as Strict .xlsx and .ods hold them."""
    number = r"(?:([\d.]+){})?".format
    if span := re.fullmatch("(-?)P" + number("D") + "T?" + "".join(map(number, "HMS")), text):
        days, hours, minutes, seconds = (float(each or 0) for each in span.groups()[1:])
        days += (hours + (minutes + seconds / 60) / 60) / 24
        return as_date(-days if span[1] else days, False)
    try:
        if re.match(r"T?\d\d:", text):
            return datetime.fromisoformat("2000-01-01T" + text.lstrip("T")).time()
        return datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
