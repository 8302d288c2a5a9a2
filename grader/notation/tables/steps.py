"""Reads a list of rows with named columns, such as a trace."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from grader.messages import Plural, Template, quoted
from grader.notation.errors import InputError, Place, input_error, reading, unknown
from grader.notation.tables.records import LINES_BEFORE_HEADER, Records, csv_splits, is_ruling, split_markdown
from grader.notation.text import normalise

MAX_ROWS = 1_000
MAX_FIELD_LENGTH = 5_000
_COUNTERS = ("", "step", "#", "no", "no.", "nr", "nr.")  # headings of columns that are ignored


class StepRow(NamedTuple):
    number: int  # from 1, empty rows counted, as the form numbers it
    line: int
    fields: dict[str, str]  # by column; "" where blank

    def place(self, column: str = "") -> Place:
        return Place(str(self.number), column)


def read_steps(text: str, columns: Mapping[str, str]) -> list[StepRow]:
    """The rows that hold anything. `columns` maps keys to headings.

    Fields are parted as in CSV or Markdown, or by a bar with a space on each side. The header may be left
    out if the columns are in order. A single column has no separator."""
    text, keys = normalise(text), list(columns)
    named = {_plain(name): key for key, heading in columns.items() for name in (key, heading)}

    def fit(records: Records) -> tuple[int, int]:
        first = records[0][1]
        headings = sum(_plain(field) in named for field in first) if _is_header(first, named) else 0
        return headings, sum(len(fields) == (len(first) if headings else len(keys)) for _, fields in records)

    splits = _splits(text) if len(keys) > 1 else [[(n, [line]) for n, line in enumerate(text.split("\n"), 1)]]
    candidates = [records for split in splits if (records := _from_header(split, named))]
    if not candidates:
        return []
    records = max(candidates, key=fit)
    order: list[str | None] = [*keys]
    if _is_header(records[0][1], named):
        line, header = records.pop(0)
        with reading(line=line):
            order = _order(header, named, columns)
    rows = [_row(number, line, fields, order, keys) for number, (line, fields) in enumerate(records, 1)]
    filled = [row for row in rows if any(row.fields.values())]
    if len(filled) > MAX_ROWS:
        raise input_error("rows.too-many", "The answer is over the limit of {limit:,} rows.", limit=MAX_ROWS)
    return filled


def _plain(name: str) -> str:
    return "".join(name.split()).casefold()


def _splits(text: str) -> list[Records]:
    lines = list(enumerate(text.split("\n"), 1))
    barred = [
        (number, re.split(r"(?:^|(?<=\s))\|(?=\s|$)", line)) for number, line in lines if not is_ruling(line)
    ]
    filled = [line.strip() for _, line in lines if line.strip()]
    is_drawn = len(barred) < len(lines) or all(line[0] in "|│" for line in filled[-2:])
    splits = csv_splits(text, "\t,;")
    if len(splits) == 1:  # the text names its separator
        return splits
    return [split_markdown(text) if is_drawn else [], barred, *splits]


def _is_header(fields: list[str], named: Mapping[str, str]) -> bool:
    """Two known headings make one, whatever stands beside them."""
    names = [name for name in map(_plain, fields) if name not in _COUNTERS]
    known = {named[name] for name in names if name in named}
    return len(known) > 1 or (bool(names) and all(name in named for name in names))


def _from_header(records: Records, named: Mapping[str, str]) -> Records:
    """The records from the header on, or from the first that is filled. A title has fewer fields than the header."""
    filled = [position for position, (_, fields) in enumerate(records) if "".join(fields).strip()]
    widest = 0
    for position in filled[: LINES_BEFORE_HEADER + 1]:
        fields = records[position][1]
        width = sum(bool(field.strip()) for field in fields)
        if width > widest and _is_header(fields, named):
            return records[position:]
        widest = max(widest, width)
    return records[filled[0] :] if filled else []


def _order(header: list[str], named: Mapping[str, str], columns: Mapping[str, str]) -> list[str | None]:
    order = [named.get(_plain(field)) for field in header]
    for position, (field, key) in enumerate(zip(header, order, strict=True)):
        if key is None and _plain(field) not in _COUNTERS:
            raise unknown(
                Template("column.unknown", "There is no column {given}."), field.strip(), columns.values()
            )
        if key is not None and order.index(key) < position:
            raise input_error(
                "rows.heading-twice",
                "The header has {text} twice. Keep one of these columns.",
                text=quoted(field),
            )
    return order


def _row(number: int, line: int, fields: list[str], order: list[str | None], keys: list[str]) -> StepRow:
    with reading(line=line, place=Place(str(number))):
        if "".join(fields[len(order) :]).strip():
            raise InputError(
                Plural(
                    "rows.too-many-fields",
                    "This row has more than {count} field. In CSV, quote a field that has a comma.",
                    "This row has more than {count} fields. In CSV, quote a field that has a comma.",
                    count=len(order),
                )
            )
        if any(len(field) > MAX_FIELD_LENGTH for field in fields):
            raise input_error(
                "rows.field-too-long",
                "A field is over the limit of {limit:,} characters.",
                limit=MAX_FIELD_LENGTH,
            )
    given = {key: field.strip() for key, field in zip(order, fields, strict=False) if key}
    return StepRow(number, line, dict.fromkeys(keys, "") | given)
