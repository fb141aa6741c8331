"""Text that survives any console, code page or pipe."""

import codecs
import json
import sys
import textwrap
from collections.abc import Sequence
from typing import TextIO

import click

_PLAIN = str.maketrans(
    {
        "²": "^2",
        "³": "^3",
        "⁴": "^4",
        "′": "'",
        "β": "beta_",
        "⁶": "^6",
        "°": " deg",
        "·": "*",
        "×": "x",
        "−": "-",
        "…": "...",
        "ε": "epsilon",
        "φ": "phi",
        "Ω": "Omega",
        "γ": "gamma_",
    }
)


def show(text: str) -> None:
    click.echo(_encodable(text, sys.stdout))


def show_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def tell(text: str) -> None:
    """Say something beside the result, on standard error."""
    click.echo(_encodable(text, sys.stderr), err=True)


def one_line(text: str) -> str:
    """A user's words may neither start a line nor command the terminal."""
    return "".join(c if c.isprintable() else " " for c in text if c.isprintable() or c.isspace())


def printable(text: str) -> str:
    """As `one_line`, with each run of spaces closed up."""
    return one_line(" ".join(text.split()))


def wrapped(text: str) -> str:
    return textwrap.fill(printable(text), 79, subsequent_indent="  ")


def aligned(rows: Sequence[Sequence[str]], sides: str) -> str:
    """Rows as columns, each pushed to the left (<) or the right (>)."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(f"{c:{s}{w}}" for c, s, w in zip(row, sides, widths, strict=True)).rstrip()
        for row in rows
    )


def _encodable(text: str, stream: TextIO) -> str:
    encoding = codecs.lookup(stream.encoding or "ascii").name
    # The reader of a pipe may assume another code page than its writer; ASCII is in them all.
    if not encoding.startswith("utf"):
        text = text.translate(_PLAIN)
    return text.encode(encoding, "replace").decode(encoding)
