"""Run as a script: a workbook on standard input, and its filled cells as JSON on standard output.

calamine trusts the sizes that a file declares, and ends the whole process when it cannot have that
much memory. So it gets a process of its own. The arguments are the folders to import it from.
"""

import io
import json
import sys
from contextlib import suppress
from typing import Any

_MOST_MEMORY = 1_500_000_000


def _sheets(content: bytes) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for index, about in enumerate(workbook.sheets_metadata):
        rows: list[object] = []
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_index(index)
            top, left = sheet.start or (0, 0)
            for row, values in enumerate(sheet.to_python(), top):
                if cells := [(at, cell) for at, cell in enumerate(values, left) if cell != ""]:
                    rows.append((row, cells))
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "hidden": hidden, "rows": rows})
    return sheets


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    sys.path += sys.argv[1:]
    found = _sheets(sys.stdin.buffer.read())
    sys.stdout.write(json.dumps(found, default=lambda moment: {"date": str(moment)}))
