"""The streams in the container that holds an .xls file. See [MS-CFB]."""

from collections.abc import Iterator, Sequence
from struct import iter_unpack, unpack_from

_LAST_SECTOR = 0xFFFFFFFA  # higher numbers end a chain
_SMALL_SECTOR, _SMALL_STREAM = 64, 4096


def streams(data: bytes, *wanted: str) -> dict[str, bytes]:
    """The top-level streams, by their names in lower case. An embedded workbook lies deeper."""
    power, first_entry, first_small, more = unpack_from("<H16xI8xI4xI", data, 30)
    if power not in (9, 12):
        raise ValueError("its header is unsound")
    size = 1 << power
    body = data[size:]

    def sector(number: int) -> bytes:
        return body[number * size : (number + 1) * size].ljust(size, b"\xff")

    index, most = _numbers(data[76:512]), len(body) // size + 1
    while more < _LAST_SECTOR and len(index) < most:
        *further, more = _numbers(sector(more))
        index += further
    table = _numbers(b"".join(map(sector, index[: most * 4 // size + 1])))

    def stream(first: int) -> bytes:
        return b"".join(_chain(body, size, table, first))

    entries = list(iter_unpack("<64sH2x3I36xII4x", stream(first_entry)))
    *_, first_child, small_start, _ = entries[0]  # the root
    small, small_table = stream(small_start), _numbers(stream(first_small))
    found, seen, waiting = {}, {0}, [first_child]
    while waiting:
        if (number := waiting.pop()) >= len(entries) or number in seen:
            continue
        seen.add(number)
        letters, count, left, right, _, first, length = entries[number]
        waiting += left, right
        name = letters[: count - 2].decode("utf-16-le", "replace").lower()
        if name in wanted and name not in found:
            if length < _SMALL_STREAM:
                whole = b"".join(_chain(small, _SMALL_SECTOR, small_table, first))
            else:
                whole = stream(first)
            if len(whole) < length:
                raise ValueError("it is cut short")
            found[name] = whole[:length]
    return found


def _numbers(data: bytes) -> list[int]:
    return list(unpack_from(f"<{len(data) // 4}I", data))


def _chain(body: bytes, size: int, table: Sequence[int], number: int) -> Iterator[bytes]:
    for _ in range(len(table) + 1):
        if number >= _LAST_SECTOR:
            return
        if number * size >= len(body):
            raise ValueError("it is cut short")
        yield body[number * size : (number + 1) * size]
        number = table[number]
    raise ValueError("its sectors run in a circle")
