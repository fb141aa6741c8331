"""The page itself: what it keeps of each file, and how it is filled in."""

import base64
import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import jinja2

from bauer.audit.page import tally
from bauer.audit.page.drawing import drawing
from bauer.audit.page.grid import Grid, grids
from bauer.audit.report import Checked, Report
from bauer.audit.wording import amount
from bauer.files import write_bytes
from bauer.spreadsheet.book import Book
from bauer.version import __version__

# For each file. Past the first number a thing gets one line, and past the second it is counted.
_MOST = {"findings": 25, "sections": 30, "lines": 200, "differing": 400, "letters": 600}
_MOST_GROUPS = 60
# Controls, and the marks that would reorder the text around a name.
_UNSEEN = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Entry(NamedTuple):
    """All that the page needs of one file, so that its cells can be let go."""

    report: Report
    grids: Sequence[Grid | None]  # one for each finding that is shown in full
    size: int | None
    sha256: str | None


def entry(report: Report, book: Book | None, everything: bool = False) -> Entry:
    findings = report.findings[: None if everything else _MOST["findings"]]
    around = grids(book, findings) if book and findings else [None for _ in findings]
    path = Path(report.path)
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
                return Entry(report, around, file.tell(), digest)
    return Entry(report, around, None, None)


def write_page(
    entries: Sequence[Entry], target: Path, everything: bool = False, named: str = ""
) -> None:
    """`named` records the options by which the user named cells."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    most = dict.fromkeys(_MOST) if everything else _MOST
    templates.globals.update(
        tally=tally, most=most, amount=amount, drawing=drawing, groups=_groups, changed=_changed
    )
    style = templates.get_template("style.css").render()
    page = templates.get_template("page.html").render(
        entries=entries,
        named=named,
        version=__version__,
        date=datetime.now().astimezone(),
        style=style,
        style_hash=base64.b64encode(hashlib.sha256(style.encode()).digest()).decode(),
    )
    write_bytes(target, _UNSEEN.sub("", page).encode(errors="replace"))


def _groups(results: Sequence[Checked]) -> list[list[Checked]]:
    """By column, or by quantity alone where the results run across."""
    columns, quantities = defaultdict(list), defaultdict(list)
    for check in results:
        columns[check.sheet, check.quantity, check.cell.rstrip("0123456789")].append(check)
        quantities[check.sheet, check.quantity].append(check)
    runs_down = len(columns) <= min(_MOST_GROUPS, len(results) / 2)
    return list(columns.values() if runs_down else quantities.values())


def _changed(text: str, other: str) -> tuple[str, str, str]:
    """`text` in three pieces, of which the middle one is where it differs from `other`."""
    ours, theirs = (re.findall(r"[\w$.]+|.", each, re.DOTALL) for each in (text, other))
    start = _alike(ours, theirs)
    end = len(ours) - _alike(ours[start:][::-1], theirs[start:][::-1])
    return "".join(ours[:start]), "".join(ours[start:end]), "".join(ours[end:])


def _alike(ours: list[str], theirs: list[str]) -> int:
    """How many pieces at the start are the same in both."""
    pairs = enumerate(zip(ours, theirs, strict=False))
    return next((n for n, (one, other) in pairs if one != other), min(len(ours), len(theirs)))
