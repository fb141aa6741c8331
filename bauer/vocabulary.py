"""What a header, a cell or a label says, in the words of vocabulary.toml."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

_NO_LANGUAGES = ("symbols", "conventions", "families", "patterns")
_TOKEN = re.compile(r"n°|[^\W_]+|[#⌀]")
_LONGEST_PHRASE = 4  # words
_SHORTEST_STEM, _LONGEST_COMPOUND = 3, 40  # letters
_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})

Ideas = frozenset[str]


class Said(NamedTuple):
    words: Ideas  # what its words stand for
    symbols: Ideas
    unknown: tuple[str, ...]
    number: str  # as in "width 2" or "b2"
    first: Ideas  # of its first word

    @property
    def ideas(self) -> Ideas:
        return self.words | self.symbols


def plain(text: str) -> str:
    """Lower case, without accents."""
    return _without_marks(unicodedata.normalize("NFKD", text.replace("º", "°")).casefold())


def _without_marks(decomposed: str) -> str:
    return "".join(c for c in decomposed if not unicodedata.combining(c))


@lru_cache(maxsize=16384)
def understand(text: str) -> Said:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)  # SectionName
    tokens, words, symbols = _TOKEN.findall(plain(text)), list[Ideas](), set[str]()
    unknown, number, first = [], "", None
    while tokens:
        length, found, is_symbol = _opening(tokens)
        if not length:
            stem = tokens[0].rstrip("0123456789")
            if len(tokens[0]) - len(stem) < 4 and stem != tokens[0] and not number:
                number, tokens[0] = str(int(tokens[0][len(stem) :])), stem
                tokens = tokens if stem else tokens[1:]
                continue
            length, (found, rest) = 1, _compound(tokens[0])
            if rest:
                unknown.append(rest)
        if is_symbol:
            symbols |= found
        else:
            words.append(found)
        first, tokens = found if first is None else first, tokens[length:]
    return Said(Ideas().union(*words), Ideas(symbols), tuple(unknown), number, first or Ideas())


def family_ideas(letters: str) -> Ideas:
    """The types of section whose names start with these letters."""
    return _entries("families").get(plain(letters), Ideas())


def conventions() -> Iterator[dict[str, str]]:
    for headers, meanings in _data()["conventions"].items():
        yield dict(zip(headers.split(), meanings.split(", "), strict=True))


@cache
def pattern(name: str) -> re.Pattern[str]:
    """One of vocabulary.toml's patterns, to be matched against text that is `plain`."""

    def listed(match: re.Match[str]) -> str:
        found = (word for word, ideas in _words().items() if ideas == {match[1]})
        return "|".join(word for word in found if len(word) > 4)  # shorter ones lie within others

    text = re.sub(r"\{([a-z]+)\}", listed, "|".join(_data()["patterns"][name]))
    text = _without_marks(unicodedata.normalize("NFKD", text))
    # In the file, < and > mark the start and the end of a word.
    text = re.sub(r"(?<!\(\?)<", "(?<![a-zа-я])", text)
    return re.compile(text.replace(">", "(?![a-zа-я])"))


def says(name: str, text: str) -> bool:
    """Whether `plain` text has any of this pattern's words."""
    return bool(pattern(name).search(text))


def _opening(tokens: list[str]) -> tuple[int, Ideas, bool]:
    """How many tokens make the first phrase or symbol; its ideas; and whether it is a symbol."""
    symbols = _entries("symbols")
    for length in range(min(_LONGEST_PHRASE, len(tokens)), 0, -1):
        joined = "".join(tokens[:length])  # t_f and b,o are one symbol each
        if joined in symbols and (length == 1 or max(map(len, tokens[:length])) < 3):
            return length, symbols[joined], True
        if found := _word(" ".join(tokens[:length])):
            return length, found, False
    return 0, Ideas(), False


def _word(word: str) -> Ideas:
    stems = (word.removesuffix(end) for end in ("s", "es", "e", "n", "en"))
    forms = (word, *(stem for stem in stems if len(stem) >= _SHORTEST_STEM))
    return next(filter(None, map(_words().get, forms)), Ideas())


def _compound(word: str) -> tuple[Ideas, str]:
    """The ideas of the words that it ends in, and what is left before them."""
    starts = range(len(word) - _SHORTEST_STEM if len(word) < _LONGEST_COMPOUND else 0)
    for start in starts:
        if start not in (1, 2) and (last := _word(word[start:])):
            before, rest = _compound(word[:start])
            if not rest or len(word) - start > 4:
                return before | last, rest
    return _word(word), "" if _word(word) else word


@cache
def _words() -> dict[str, Ideas]:
    found: dict[str, Ideas] = defaultdict(Ideas)
    for language in (name for name in _data() if name not in _NO_LANGUAGES):
        for word, ideas in _entries(language).items():
            found[word] |= ideas
    return dict(found)


@cache
def _entries(table: str) -> dict[str, Ideas]:
    found: dict[str, Ideas] = defaultdict(Ideas)
    for ideas, words in _data()[table].items():
        for word in words.split(", "):
            for spelling in (word, word.translate(_SPELLED)):
                found[plain(spelling)] |= set(ideas.split())
    return dict(found)


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
