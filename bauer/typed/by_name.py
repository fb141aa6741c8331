"""A section from its name alone: the catalogue's, a pair of those, or one named by its sizes."""

from functools import lru_cache

from bauer.catalogue.lookup import named, rolled
from bauer.errors import InputError, remembered
from bauer.section.section import Section
from bauer.typed.pairs import parse_pair
from bauer.typed.sized_names import sized_name
from bauer.units import unit_system


def lookup(name: str, *, units: str | None = None) -> Section:
    """A shape such as "W14X90", "HEB 200", "RHS 200x100x10 hot" or "2C15X50 gap 3/8".

    It comes in its own table's units, unless `units` says otherwise.
    """
    if not isinstance(name, str):
        raise InputError(f"expected a designation such as 'W14X90', not {name!r}")
    if units is not None:
        unit_system(units)
    return _section(name, units)


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    if pair := parse_pair(text):
        return bool(named(pair.single))
    return bool(named(text) or sized_name(text))


@remembered
def _section(name: str, units: str | None) -> Section:
    if pair := parse_pair(name):
        section = pair.section(units)
    elif not named(name) and (build := sized_name(name)):
        section = build(units)
    else:
        section = rolled(name)
    return section.converted(units or section.units)
