"""What the commands give for one section: how it was read, and the files that are asked for."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import bauer
from bauer.cli import terminal
from bauer.files import PICTURE_SUFFIXES, WORKBOOK_SUFFIXES, check_target

if TYPE_CHECKING:
    from bauer.design.basis import Design


def with_reading(section: "bauer.Section", data: dict[str, Any]) -> dict[str, Any]:
    read = {"read_as": section.read_as, "read_from": section.read_from}
    return data | {key: words for key, words in read.items() if words}


def show(section: "bauer.Section", text: str) -> None:
    """Print the text under a heading that says how the section was read."""
    lines = (("Read as", section.read_as), ("Columns", section.read_from))
    heading = [terminal.wrapped(f"{title}: {words}.") for title, words in lines if words]
    terminal.show("\n".join([*heading, text]))


@dataclass(frozen=True)
class Outputs:
    """The files of -o and --plot. Their names are checked before anything is shown or written."""

    workbook: str | None
    plot: str | None
    force: bool
    section: "bauer.Section"
    interaction: str | None = None
    plot_suffixes: tuple[str, ...] = PICTURE_SUFFIXES

    def __post_init__(self) -> None:
        for target, suffixes in (
            (self.workbook, WORKBOOK_SUFFIXES),
            (self.plot, self.plot_suffixes),
            (self.interaction, PICTURE_SUFFIXES),
        ):
            if target is not None:
                check_target(target, suffixes, self.force, self.section.source)

    def write(self, subject: "bauer.Section | Design", paper: bool = False, **about: Any) -> None:
        if self.workbook:
            bauer.write_workbook(
                subject, self.workbook, paper, overwrite=self.force, **about, **self.section.titles
            )
            terminal.tell(f"Wrote {self.workbook}")
        for target, is_curve in ((self.plot, False), (self.interaction, True)):
            if target:
                bauer.write_plot(
                    subject, target, overwrite=self.force, interaction=is_curve, **about
                )
                terminal.tell(f"Wrote {target}")
