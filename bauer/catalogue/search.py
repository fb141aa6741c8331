"""The catalogue's shapes that fit a pattern."""

from fnmatch import fnmatchcase

from bauer.catalogue.entries import AISC, AISC_METRIC, ASTM_METRIC, Entry, entries
from bauer.catalogue.lookup import beginning_with, named
from bauer.catalogue.names import parse_designation


def matching(pattern: str, units: str | None = None) -> list[Entry]:
    """An American shape has up to three names, and is listed under the one that suits `units`."""
    found = _fitting(pattern)
    order = [AISC_METRIC, AISC, ASTM_METRIC] if units == "mm" else [AISC, AISC_METRIC, ASTM_METRIC]
    family = {entry.name: parse_designation(entry.name).family for entry in found}
    present = {(family[entry.name], entry.table) for entry in found}

    def is_repeat(entry: Entry) -> bool:
        before = order[: order.index(entry.table)] if entry.table in order else []
        has_twin = entry.table is not AISC or entry.row["metric_name"]
        return bool(has_twin) and any((family[entry.name], table) in present for table in before)

    return [entry for entry in found if not is_repeat(entry)]


def _fitting(pattern: str) -> list[Entry]:
    wanted = pattern.upper().replace(" ", "")
    if not set(pattern) & set("*?"):
        if found := named(pattern) or beginning_with(pattern):
            return found
        wanted = f"*{wanted}*" if wanted[:1].isdigit() else f"{wanted}*"
    return [e for e in entries() if fnmatchcase(e.name.upper().replace(" ", ""), wanted)]
