"""Tables as downloads. Text stays text: here, a cell may well begin with = + - or @."""

import csv
import io
from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header

Cell = str | float | None

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WIDEST_COLUMN = 40


def csv_response(name: str, rows: Iterable[Sequence[Cell]], *, for_excel: bool = True) -> HttpResponse:
    """`name` has no extension. Excel needs a byte order mark to take the file for Unicode."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    data = text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")
    return _download(f"{name}.csv", data, "text/csv; charset=utf-8")


def xlsx_response(name: str, rows: Iterable[Sequence[Cell]]) -> HttpResponse:
    from openpyxl import Workbook  # slow to import, and seldom needed
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    for row_number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(row_number, column)
            if isinstance(value, str):
                cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
                cell.data_type = "s"  # or openpyxl stores “=x” as a formula
                if value.startswith(_FORMULA_STARTS):
                    cell.quotePrefix = True  # and it stays text when edited
            else:
                cell.value = value
            if row_number == 1:
                cell.font = Font(bold=True)
                width = min(max(len(str(value)) + 3, 14), _WIDEST_COLUMN)
                sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = "B2"
    data = io.BytesIO()
    workbook.save(data)
    return _download(f"{name}.xlsx", data.getvalue(), _XLSX)


def _csv_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell:.10g}"
    # A dash alone is no formula, and is how Moodle writes “no grade”.
    is_risky = cell.startswith(("\t", "\r")) or (cell.lstrip().startswith(_FORMULA_STARTS) and cell != "-")
    return f"'{cell}" if is_risky else cell


def _download(filename: str, data: bytes, content_type: str) -> HttpResponse:
    plain = "".join(each if each.isprintable() and each not in '/\\:"' else " " for each in filename)
    disposition = content_disposition_header(True, plain) or "attachment"
    return HttpResponse(data, content_type=content_type, headers={"Content-Disposition": disposition})
