"""Every formula that is one slip of the hand away from a given one."""

from collections.abc import Iterator, Sequence

from bauer.audit.reading.words import Corner, Word, corners, reference_to, words_of
from bauer.spreadsheet.book import Address

_LONGEST = 150  # words
_OTHER_WORDS = {
    "+": "-*",
    "-": "+",
    "*": "/+",
    "/": "*",
    "<": ("<=", ">"),
    "<=": ("<", ">="),
    ">": (">=", "<"),
    ">=": (">", "<="),
    "=": ("<>",),
    "<>": "=",
    "MIN(": ("MAX(",),
    "MAX(": ("MIN(",),
    "AND(": ("OR(",),
    "OR(": ("AND(",),
    "AVERAGE(": ("SUM(",),
}
_CONSTANTS = ("1", "2", "3", "4", "6", "12")
_SIGNS = ("+", "-")


def like_for_like(formula: str, home: Address, others: Sequence[Address]) -> Iterator[str]:
    """One word changed: an operator, a constant, or a reference, for one of `others`."""
    words = words_of(formula)
    for n, word in enumerate(words if len(words) <= _LONGEST else ()):
        choices: Sequence[str] = _OTHER_WORDS.get(word.text.upper(), ())
        if word.kind == "number" and float(word.text) in range(1, 25):
            choices = [constant for constant in _CONSTANTS if constant != word.text]
        elif word.kind == "reference":
            choices = list(_other_references(word.text, home, others))
        for choice in choices:
            yield _spliced(words, n, n + 1, choice)
            if word.kind == "reference" and words.count(word) > 1 and words.index(word) == n:
                yield "=" + "".join(choice if w == word else w.text for w in words)


def other_comparisons(formula: str) -> Iterator[str]:
    """A test that takes in the case of equality where it did not, or the other way about."""
    words = words_of(formula)
    for n, word in sorted(enumerate(words), key=lambda pair: pair[1].text):
        if word.text in ("<", "<=", ">", ">="):
            yield _spliced(words, n, n + 1, _OTHER_WORDS[word.text][0])


def reshaped(formula: str, home: Address, others: Sequence[Address]) -> Iterator[str]:
    """A bracket, an ABS, a power, a factor or a term more or less."""
    words = words_of(formula)
    if len(words) > _LONGEST:
        return
    for start, stop in sorted(_spans(words), key=lambda span: span[1] - span[0]):
        inside = _text(words[start:stop])
        is_single = stop == start + 1 or _closes(words, start) == stop - 1
        is_whole = _starts_sum(words, start) and _ends_sum(words, stop)
        if (
            (is_whole or is_single)
            and not (stop == start + 1 and ":" in inside)
            and '"' not in inside
        ):
            is_bracketed = is_whole and start > 0 and words[start - 1].text == "("
            yield _spliced(words, start - is_bracketed, stop + is_bracketed, f"ABS({inside})")
        if is_single and words[start].kind != "number":
            for tail in ("^2", "^3", "/2", "*2", "/12"):
                yield _spliced(words, stop, stop, tail)
        if (
            start
            and words[start - 1].kind == "operator"
            and stop == start + 1
            and _may_drop(words[start])
        ):
            yield _spliced(words, start - 1, stop, "")
        if is_whole:
            for other in others:
                for sign in _SIGNS:
                    yield _spliced(
                        words, stop, stop, sign + reference_to(home.sheet, Corner(other))
                    )
    yield from _rebracketed(words)


def _may_drop(word: Word) -> bool:
    """Not a constant of the author's own, which may be a density or a partial factor."""
    return word.kind == "reference" or word.text in _CONSTANTS


def _other_references(text: str, home: Address, others: Sequence[Address]) -> Iterator[str]:
    ends = corners(text, home.sheet)
    if len(ends) < 2:
        is_fixed = not ends or ends[0].fixed_row
        for other in others:
            yield reference_to(home.sheet, Corner(other, is_fixed, is_fixed))
    for n, end in enumerate(ends):
        row, column = end.cell[1:]
        near = ((row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1))
        moved = [end._replace(cell=Address(end.cell.sheet, *at)) for at in near if min(at) > 0]
        for new in (*moved, Corner(end.cell, True, True), Corner(end.cell)):
            if new != end and new.cell != home:
                yield reference_to(home.sheet, *ends[:n], new, *ends[n + 1 :])


def _rebracketed(words: Sequence[Word]) -> Iterator[str]:
    choices = [words]
    for start, word in enumerate(words):
        if word.text == "(":
            stop = _closes(words, start)
            choices.append((*words[:start], *words[start + 1 : stop], *words[stop + 1 :]))
            yield "=" + _text(choices[-1])
    for choice in choices:
        for start, stop in _spans(choice):
            is_bound = not (_starts_sum(choice, start) and _ends_sum(choice, stop))
            if is_bound and stop - start > 2 and _closes(choice, start) != stop - 1:
                yield _spliced(choice, start, stop, f"({_text(choice[start:stop])})")


def _spans(words: Sequence[Word]) -> Iterator[tuple[int, int]]:
    """Each stretch of words that is an expression in itself."""
    for start, word in enumerate(words):
        stop = start
        while word.kind in ("reference", "number", "open") and stop < len(words):
            stop = _closes(words, stop) + 1
            yield start, stop
            if stop >= len(words) or words[stop].text not in ("+", "-", "*", "/", "^"):
                break
            stop += 1


def _closes(words: Sequence[Word], start: int) -> int:
    depth = 0
    for n in range(start, len(words)):
        depth += (words[n].kind == "open") - (words[n].kind == "close")
        if depth <= 0:
            return n
    return len(words) - 1


def _starts_sum(words: Sequence[Word], start: int) -> bool:
    return start == 0 or words[start - 1].kind in ("open", "comma")


def _ends_sum(words: Sequence[Word], stop: int) -> bool:
    return stop == len(words) or words[stop].kind in ("close", "comma")


def _text(words: Sequence[Word]) -> str:
    return "".join(word.text for word in words)


def _spliced(words: Sequence[Word], start: int, stop: int, text: str) -> str:
    return "=" + _text(words[:start]) + text + _text(words[stop:])
