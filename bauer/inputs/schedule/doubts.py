"""Names in a schedule of plates that say its numbers mean something other than a stack."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from bauer.engine.stacks import Array
from bauer.errors import warn
from bauer.inputs.schedule.layouts import PLATES
from bauer.inputs.schedule.schedule import Schedule
from bauer.inputs.table.doubts import FLAT_WEB, UPSIDE_DOWN, is_lowest, is_web
from bauer.vocabulary import understand

Indices = NDArray[np.intp]


def warn_of_names(schedule: Schedule, sizes: dict[str, Array], first_rows: Indices) -> None:
    kind, columns, _ = schedule.layout
    if kind == PLATES and "name" in columns:
        if (flat := np.flatnonzero(_flat_webs(schedule, sizes))).size:
            warn(f"{schedule.place(flat[0], columns['width'].index)}: {FLAT_WEB}")
        upside_down = first_rows[_named(schedule, is_lowest)[first_rows]]
        if upside_down.size and "y" not in columns:
            warn(f"{schedule.place(upside_down[0], columns['name'].index)}: {UPSIDE_DOWN}")


def contradictions(
    schedule: Schedule, sizes: dict[str, Array], order: Indices, starts: Indices
) -> Iterator[tuple[NDArray[np.bool_], str, str]]:
    """The rows that their names rule out, the role of the column to blame, and the reason."""
    kind, columns, _ = schedule.layout
    if kind != PLATES or "name" not in columns or not len(order):
        return
    if "hole" not in columns:
        holes = _named(schedule, lambda name: "hole" in understand(name).words)
        yield holes, "name", "a hole needs the columns x, y and hole"
    all_lie = np.full(len(order), False)
    is_flat = (sizes["width"] > sizes["depth"])[order]
    all_lie[order] = np.repeat(np.logical_and.reduceat(is_flat, starts[:-1]), np.diff(starts))
    yield all_lie & _flat_webs(schedule, sizes), "width", FLAT_WEB.rstrip(".")


def _flat_webs(schedule: Schedule, sizes: dict[str, Array]) -> NDArray[np.bool_]:
    return _named(schedule, is_web) & (sizes["width"] > sizes["depth"]) & (sizes["depth"] > 0)


def _named(schedule: Schedule, test: Callable[[str], bool]) -> NDArray[np.bool_]:
    names = schedule.column("name")
    return names.isin([n for n in names.unique() if isinstance(n, str) and test(n)]).to_numpy()
