"""Reads and writes tables that have a header of symbols, and a label for each row."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple

from grader.messages import quoted
from grader.notation.errors import InputError, Place, input_error, reading
from grader.notation.tables.records import (
    DELIMITERS,
    LINES_BEFORE_HEADER,
    Records,
    csv_splits,
    split_markdown,
)
from grader.notation.tables.records import split_csv as split_csv
from grader.notation.text import normalise

ColumnNamed = Callable[[str], str | None]

_LABEL_HEADING = re.compile(
    r"states?|stat[oi]|stare|zustand|tilstand|[eé]tat|estado|non[- ]?terminal[es]?|nichtterminal|neterminal"
    r"|ikke-?terminal|variable|row",
    re.IGNORECASE,
)


class GridRow(NamedTuple):
    line: int
    label: str
    cells: list[tuple[str, str]]  # the filled ones, as column and text


def write_csv(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def read_grid(text: str, column_named: ColumnNamed) -> list[GridRow]:
    """The rows that hold anything. Columns may come in any order, and empty ones may be left out."""
    text = normalise(text)
    if not text.strip():
        return []
    exactly = cache(column_named)
    delimiters = "".join(mark for mark in DELIMITERS if mark == "," or mark in text)
    splits = [
        _filled(split) for split in (*csv_splits(text, delimiters, is_padded=True), split_markdown(text))
    ]
    candidates = (_from_header(split, exactly) for split in splits)
    records = max(candidates, key=lambda found: _known_columns(found[0][1], exactly) if found else 0)
    if not records:
        raise _no_header(splits, exactly)
    (header_line, header), *body = _with_labels_first(_without_margin(records, exactly), exactly)
    if _lacks_corner(header, [cells for _, cells in body], exactly):
        header = ["", *header]
    with reading(line=header_line):
        columns = _columns(header[1:], {cells[0] for _, cells in body}, exactly)
    is_regular = 2 * sum(len(cells) == len(header) for _, cells in body) > len(body)
    return [_row(line, cells, columns, is_regular) for line, cells in body]


def _filled(records: Records) -> Records:
    return [(line, [*map(str.strip, cells)]) for line, cells in records if "".join(cells).strip()]


def _in_other_case(name: str, column_named: ColumnNamed) -> set[str]:
    forms = {name.lower(), name.upper(), name.capitalize()} - {name}
    return {column for form in forms if (column := column_named(form)) is not None}


def _columns(names: list[str], labels: Collection[str], column_named: ColumnNamed) -> list[str | None]:
    """Letter case is free where the heading can mean nothing else."""
    columns = [column_named(name) if name else None for name in names]
    uses = Counter(columns)
    for position, name in enumerate(names):
        if columns[position] is not None and uses[columns[position]] == 1:
            continue
        unheaded = [column for column in _in_other_case(name, column_named) if column not in uses]
        if name and columns[position] is None:
            if len(unheaded) != 1 or name in labels:
                raise _no_such_column(name)
            columns[position] = unheaded[0]
        elif name and uses[columns[position]] > 1 and unheaded and name != name.lower():
            raise input_error(
                "table.heading-twice",
                "The header has {name} twice. Should one be {other}?",
                name=quoted(name),
                other=quoted(min(unheaded)),
            )
    return columns


def _no_such_column(name: str) -> InputError:
    return input_error(
        "table.unknown-column",
        "The header has {name}, which is no column of this table. Mend it, or delete the column.",
        name=quoted(name),
    )


def _no_header(splits: list[Records], column_named: ColumnNamed) -> InputError:
    """Names what is wrong in the first row, if that is something like a header."""
    for line, cells in (split[0] for split in splits if split):
        strangers = [cell for cell in cells[1:] if cell and column_named(cell) is None]
        if strangers and _known_columns(cells, column_named):
            error = _no_such_column(strangers[0])
            error.line = line
            return error
    return input_error(
        "table.no-header",
        "The table needs a header: a corner cell, then the grammar's symbols, separated by commas.",
        line=1,
    )


def _without_margin(records: Records, column_named: ColumnNamed) -> Records:
    """A table need not begin in a sheet's first column."""
    if any(cells[0] for _, cells in records):
        return records
    margin = min(next(position for position, cell in enumerate(cells) if cell) for _, cells in records)
    corner = records[0][1][margin]
    if not margin or (corner and column_named(corner) is not None):
        return records
    return [(line, cells[margin:]) for line, cells in records]


def _with_labels_first(records: Records, column_named: ColumnNamed) -> Records:
    header = records[0][1]
    headed = (
        at for at, name in enumerate(header) if _LABEL_HEADING.fullmatch(name) and column_named(name) is None
    )
    if not (at := next(headed, 0)) or not _known_columns(["", header[0]], column_named):
        return records
    return [(line, ["".join(cells[at : at + 1]), *cells[:at], *cells[at + 1 :]]) for line, cells in records]


def _lacks_corner(header: list[str], rows: list[list[str]], column_named: ColumnNamed) -> bool:
    """Whether the header starts with a column of its own, and is one cell shorter than each row."""
    first, *others = map(column_named, header)
    return first is not None and first not in others and all(len(row) == len(header) + 1 for row in rows)


def _known_columns(cells: list[str], column_named: ColumnNamed) -> int:
    names = cells if any(map(_LABEL_HEADING.fullmatch, cells[1:])) else cells[1:]
    return sum(
        column_named(name) is not None or bool(_in_other_case(name, column_named)) for name in names if name
    )


def _from_header(filled: Records, column_named: ColumnNamed) -> Records:
    for position, (line, cells) in enumerate(filled[: LINES_BEFORE_HEADER + 1]):
        known = _known_columns(cells, column_named)
        next_known = _known_columns(filled[position + 1][1], column_named) if filled[position + 1 :] else 0
        is_band = any(cell.upper() in ("ACTION", "GOTO") for cell in cells) and next_known > known
        headings = sum(bool(cell) and not _LABEL_HEADING.fullmatch(cell) for cell in cells[1:])
        if known and 2 * known >= headings and not is_band:
            above = filled[position - 1][1] if position else []
            return [(line, _with_merged_cells(cells, above, column_named)), *filled[position + 1 :]]
    return []


def _with_merged_cells(header: list[str], band: list[str], column_named: ColumnNamed) -> list[str]:
    """A heading that spans the band and the header, as State or a single ACTION does, is in the upper cell."""
    merged = header + [""] * (len(band) - len(header) if any(map(_LABEL_HEADING.fullmatch, band)) else 0)
    for position, name in enumerate(band[: len(merged)]):
        is_heading = _LABEL_HEADING.fullmatch(name) or (name.upper() == "ACTION" and column_named(name))
        if position and is_heading and not merged[position]:
            merged[position] = name
    return merged


def _row(line: int, cells: list[str], columns: list[str | None], is_regular: bool) -> GridRow:
    label, *texts = cells
    if len(texts) > len(columns) or None in columns:
        with reading(line=line, place=Place(label)):
            _check_headed(texts, columns, is_regular)
    filled = compress(zip(columns, texts, strict=False), texts)
    return GridRow(line, label, [(column, text) for column, text in filled if column])


def _check_headed(texts: list[str], columns: list[str | None], is_regular: bool) -> None:
    if len(texts) > len(columns) and (is_regular or any(texts[len(columns) :])):
        raise input_error(
            "table.too-many-cells",
            'This row has more cells than the header. Quote a cell with a comma: "s4, r2".',
        )
    for column, text in zip(columns, texts, strict=False):
        if text and column is None:
            raise input_error(
                "table.no-heading",
                '{text} stands in a column with no heading. Head a comma as ",".',
                text=quoted(text),
            )
