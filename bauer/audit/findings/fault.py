"""A cause, before it is put into words."""

from dataclasses import dataclass, field

from bauer.audit.findings.repairs.formula import Edit
from bauer.audit.sections.study import Study
from bauer.spreadsheet.book import Address


@dataclass(frozen=True)
class Fault:
    """`repairs` are formulas where they are known, and otherwise the right values.

    A fault with no repairs is not mended, and `rights` says what its cells should be.
    """

    study: Study
    repairs: Edit
    proof: str
    kind: str = ""  # if empty, `kind_of` works it out from the repair
    at: tuple[Address, ...] = ()  # the cells to name, if not those repaired
    rights: dict[Address, float] = field(default_factory=dict)
    is_meant: bool = False  # a simplification, or a mere label, which gets only a note
    score: int = 0  # how much its repair explains
    sizes: dict[Address, float] = field(default_factory=dict)  # that show it, if today's do not

    @property
    def cells(self) -> list[Address]:
        return list(self.at or sorted(self.repairs or self.rights))
