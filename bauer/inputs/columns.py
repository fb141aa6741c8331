"""A table's columns: what each is taken for, and what becomes of those that are not used."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

from bauer.errors import InputError, warn
from bauer.inputs.cell_words import is_blank, looks_like_a_plate, looks_like_a_shape
from bauer.inputs.header_rows import HeaderRows
from bauer.inputs.headers import (
    CHANGES,
    HARMLESS,
    LENGTHS,
    Header,
    bare,
    read_header,
    stress_unit,
    unit_alone,
)
from bauer.spreadsheet.book import column_letters
from bauer.steel_grades import grade_named
from bauer.typed.lengths import UNIT_WORDS, is_length, tidy
from bauer.vocabulary import conventions, plain, says, understand

SAMPLE = 300  # entries of a column, from which its kind is judged
_LEGEND = re.compile(r"\b(\w{1,4}) ?(?:=|:| is| ist| est| es) +((?:[^\W\d]+ ?){1,5})")
_WITH_UNIT = re.compile(rf"\d ?({'|'.join(w for w in UNIT_WORDS if w not in ('m', 'ft'))})\.?$")


@dataclass(frozen=True)
class Choices:
    """What the user said of the columns. Each is named by its header, or by its letters."""

    sizes: Sequence[str] | None = None  # the width's and the height's
    mapped: Mapping[str, str] = field(default_factory=dict)
    ignored: Sequence[str] = ()

    @staticmethod
    def of(
        sizes: Sequence[str] | None, mapped: Mapping[str, str] | None, ignored: Sequence[str] | None
    ) -> "Choices":
        if sizes is not None and (
            isinstance(sizes, str) or [type(name) for name in dict.fromkeys(sizes)] != [str, str]
        ):
            raise InputError(
                "name two columns, the width's and then the height's, as in --columns C,D"
            )
        if not isinstance(mapped or {}, Mapping):
            raise InputError('mapping takes a dictionary, such as {"Doubler": "top plate"}')
        for meaning in (mapped or {}).values():
            if not read_header(meaning).what:
                raise InputError(
                    f"bauer does not know what {meaning!r} is. Map a column to words such as"
                    ' "web depth", "bottom flange thickness", "top plate" or "web grade"'
                )
        return Choices(
            sizes, mapped or {}, [ignored] if isinstance(ignored, str) else ignored or ()
        )

    def refuse_unmatched(self, columns: Sequence["Column"], source: object) -> None:
        for name in (*self.mapped, *self.ignored):
            if not _called(name, columns):
                listed = ", ".join(repr(column.label) for column in columns[:30])
                raise InputError(f"{source} has no column called {name!r}. It has {listed}")


@dataclass
class Column:
    index: int  # from 1
    label: object
    header: Header
    read: Callable[[], Iterable[object]]  # its first entries that are not empty
    is_ignored: bool = False

    @cached_property
    def entries(self) -> list[str]:
        texts = (str(entry).strip() for entry in self.read())
        return [text for text in dict.fromkeys(texts) if not is_blank(text)]

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the column's different entries that pass the test."""
        return sum(bool(test(entry)) for entry in self.entries) / (len(self.entries) or 1)

    @property
    def called(self) -> str:
        is_named = str(self.label).strip()
        return repr(self.label) if is_named else f"{column_letters(self.index)}, with no header"


Roles = dict[str, list[Column]]  # the candidates for each role
InRows = Callable[[Column], list[str]]  # a column's first entries, row by row, with its blanks
# What the header of a column of names may say. The best for a section's own name come first.
NAMING = ("designation", "section", "type", "name", "mark", "assembly", "")


def holding(columns: Sequence[Column], *whats: str) -> list[Column]:
    """The columns whose headers say one of these, in the order of `whats`."""
    return [column for what in whats for column in columns if column.header.what == what]


def columns_of(
    rows: HeaderRows,
    indices: Iterable[int],
    read: Callable[[int], Iterable[object]],
    choices: Choices,
    notes: str = "",
) -> list[Column]:
    """`notes` are the words around the table, which may say what a symbol stands for."""
    columns = []
    for index in indices:
        label, under = rows.labels.get(index, ""), rows.units.get(index)
        header = read_header(label)
        unit, stress = unit_alone(under) or header.unit, stress_unit(under) or header.stress
        if under and not header.what:  # its unit says what it may be
            header = read_header(f"{label} ({under})")._replace(what="")
        header = header._replace(unit=unit, stress=stress)
        columns.append(Column(index, label, header, partial(read, index)))
    meanings = _by_convention(columns)
    for symbol, meaning in _LEGEND.findall(notes):
        if read_header(meaning).what in LENGTHS:
            meanings |= {c.index: meaning for c in columns if bare(c.label) == symbol}
    for name, meaning in choices.mapped.items():
        meanings |= {column.index: meaning for column in _called(name, columns)}
    for column in columns:
        if column.index in meanings:
            old, new = column.header, read_header(meanings[column.index])
            column.header = new._replace(unit=new.unit or old.unit, stress=new.stress or old.stress)
    for name in choices.ignored:
        for column in _called(name, columns):
            column.header, column.is_ignored = Header(bearing=HARMLESS), True
    return columns


def refuse_doubtful(columns: Iterable[Column], place: Callable[[int], str]) -> None:
    """Stop at a column that is not used, and looks as if it changes the section."""
    if doubted := [(column, why) for column in columns if (why := _doubt(column))]:
        (first, why), *others = doubted
        also = f" The same goes for {', '.join(c.called for c, _ in others)}." if others else ""
        name = str(first.label).strip() or column_letters(first.index)
        raise InputError(
            f"{place(first.index)}: the column {first.called} {why}, and bauer cannot tell how it"
            f' changes the section. Say what it is with --map "{name}=...", in words such as "top'
            f' plate thickness", or pass it over with --ignore "{name}".{also}'
        )


def judge_unused(columns: Iterable[Column], place: Callable[[int], str]) -> None:
    """A column that does not stop the run is named, if it holds numbers that may matter."""
    columns = [column for column in columns if not column.is_ignored]
    refuse_doubtful(columns, place)
    unknown = [c for c in columns if c.header.bearing != HARMLESS and c.share(is_length)]
    if unknown:
        names = ", ".join(column.called for column in unknown)
        warn(f"These columns of numbers do not enter the results: {names}.")
    warn_of_plates_in_remarks(columns, place)


def warn_of_plates_in_remarks(columns: Iterable[Column], place: Callable[[int], str]) -> None:
    for column in (c for c in columns if c.header.what in ("remark", "name")):
        plates = (e for e in column.entries if looks_like_a_plate(e) and _adds_steel(e))
        if entry := next(plates, None):
            warn(f"{place(column.index)}: {entry!r} in this column does not enter the results.")


def listing(roles: Mapping[str, Column]) -> str:
    """Which column served as what."""
    ordered = sorted(roles.items(), key=lambda pair: pair[1].index)
    return "; ".join(
        f"{' '.join(str(column.label).split()) or column_letters(column.index)} = {role}"
        for role, column in ordered
    )


def _doubt(column: Column) -> str:
    """Why an unused column may change the section, or ""."""
    header = column.header
    if header.bearing == HARMLESS and header.what not in ("designation", "section", "type"):
        return ""
    label = plain(str(column.label))
    is_a_fitting = says("fitting", label) and "long" not in label
    if is_a_fitting and column.share(lambda entry: says("at_intervals", plain(entry))) > 0.5:
        return ""  # transverse stiffeners
    if column.share(looks_like_a_shape) > 0.3 or column.share(looks_like_a_plate) > 0.3:
        return "holds shapes or plates"
    if header.bearing == HARMLESS:
        return ""
    if column.share(grade_named) > 0.5:
        return "holds grades"
    has_sizes = header.bearing == CHANGES and column.share(re.compile("[1-9]").search)
    if has_sizes or column.share(lambda entry: _WITH_UNIT.search(tidy(entry))) > 0.5:
        return "looks like a count of parts" if header.what == "count" else "looks like a size"
    return ""


def _adds_steel(text: str) -> bool:
    ideas = understand(text[:200]).words
    return bool(ideas & {"cover", "cap", "plate", "flange"}) and "elsewhere" not in ideas


def _called(name: str, columns: Sequence[Column]) -> list[Column]:
    """The columns that the user means: by exact header, then by loose header, then by letter."""
    for is_it in (
        lambda c: name.strip() == str(c.label).strip(),
        lambda c: tidy(name) in (tidy(str(c.label)), tidy(bare(c.label))),
        lambda c: name == column_letters(c.index),
    ):
        if found := list(filter(is_it, columns)):
            return found
    return []


def _by_convention(columns: Sequence[Column]) -> dict[int, str]:
    """Letters that mean one thing only beside certain others, such as DIN's s and t."""
    exact = {re.sub(r"[\W_]", "", bare(column.label)): column.index for column in columns}
    folded = {label.lower(): index for label, index in exact.items()}
    meanings: dict[int, str] = {}
    for convention in conventions():
        known = folded if "".join(convention).islower() else exact
        is_a_stack = "b2" in folded and convention.keys() & {"t2", "t3"}
        if convention.keys() <= known.keys() and not is_a_stack:
            meanings = {known[label]: means for label, means in convention.items()} | meanings
    return meanings
