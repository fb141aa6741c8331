"""Print a workbook's stored values as JSON.

Run as its own process: calamine lays a sheet out in full, so one far-flung cell can exhaust memory.
"""

import json
import sys
from contextlib import suppress

_MEMORY = 3_000_000_000


def main(path: str, most_cells: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        book = CalamineWorkbook.from_path(path)
        cells = []
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            top, left = sheet.start or (0, 0)
            for row, values in enumerate(sheet.to_python(), top + 1):
                cells += [(name, row, c, v) for c, v in enumerate(values, left + 1) if v != ""]
                if len(cells) > most_cells:
                    sys.exit(f"is past the limit of {most_cells:,} filled cells")
    except PasswordError:
        sys.exit("is protected by a password. Save a copy without one")
    except CalamineError as error:
        sys.exit(f"is damaged, or is not a workbook ({error})")
    json.dump([book.sheet_names, cells], sys.stdout, default=str)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
