"""A program that turns the workbook on its standard input into JSON lines: each sheet's name, then its rows of text.

It runs apart because the spreadsheet library ends the whole process when a damaged file, or a stray cell far
from the rest, makes it ask for too much memory.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_COLUMNS = 500


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.12f}".rstrip("0").rstrip(".")
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    # A stored 12:00 may come back as 11:59:59.999.
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds()) // 60
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(value, datetime) and value.year < 9999:
        return f"{value + timedelta(milliseconds=500):%Y-%m-%d %H:%M}"
    return str(value).replace("\0", " ").strip()


def write_sheet(sheet: CalamineSheet) -> None:
    top, left = sheet.start or (0, 0)
    values = sheet.to_python()
    # The library gives a moment at midnight as a bare date.
    timed = {column for row in values for column, value in enumerate(row) if isinstance(value, datetime)}
    rows = [
        [f"{cell} 00:00" if type(cell) is date and at in timed else cell_text(cell) for at, cell in enumerate(row)]
        for row in (row[:_MOST_COLUMNS] for row in values)
    ]
    # A date in a cell that is merged down a day's contacts belongs to each of them.
    for (first, column), (last, _) in sheet.merged_cell_ranges or []:
        if 0 <= first - top < len(rows) and 0 <= column - left < len(rows[0]):
            for row in rows[first - top + 1 : last - top + 1]:
                if any(row):
                    row[column - left] = rows[first - top][column - left]
    for number, row in enumerate(rows, top + 1):
        if any(row):
            print(json.dumps([number, row]))


def main(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS refuses
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for index, sheet in enumerate(workbook.sheets_metadata):
        if sheet.typ == SheetTypeEnum.WorkSheet:
            print(json.dumps({"name": sheet.name, "hidden": sheet.visible != SheetVisibleEnum.Visible}))
            write_sheet(workbook.get_sheet_by_index(index))


if __name__ == "__main__":
    main(int(sys.argv[1]))
