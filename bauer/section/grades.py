"""Which grade of steel each part and each hole is in."""

from collections.abc import Sequence
from dataclasses import replace

from bauer.errors import SectionError
from bauer.section.contact import refuse_overlaps
from bauer.section.parts import Part


def graded(parts: Sequence[Part], fy: float | None) -> list[Part]:
    """`fy` goes to the parts that have none. A hole takes the grade of the steel around it."""
    parts = [part if part.fy else replace(part, fy=fy) for part in parts]
    for n, hosts in refuse_overlaps(parts).items() if any(p.is_hole for p in parts) else ():
        grades = {parts[host].fy for host in hosts}
        if len(grades) > 1:
            raise SectionError(
                f"the hole '{parts[n].name}' runs through more than one grade. Give each its own"
            )
        parts[n] = replace(parts[n], fy=grades.pop())
    return parts
