"""The ways to cut a table's text into records: CSV with any usual separator, and Markdown."""

import csv
import io
import re

from grader.notation.errors import input_error

Records = list[tuple[int, list[str]]]  # each with the line on which it starts

LINES_BEFORE_HEADER = 8  # room for a title, a name and an ACTION/GOTO band

DELIMITERS = ",\t;"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w\n" ])"?[,;\t ]*(?=\n|$)', re.IGNORECASE)
_RULING = re.compile(r"(?=.*(?:--|:-|-:|==|──|- ?\| ?-))(?:[-:|+= \t\u2500-\u257f])+")
_CELL = re.compile(r"((?:`[^`\n]{1,200}`|\\\||[^|])*+)\|")
_MARKUP = re.compile(r"`([^`]+)`|\*\*(\w[\w' ]*|[^\w\s])\*\*|\$([\w'+*()-]+)\$")


def split_csv(text: str, delimiter: str = ",", *, is_padded: bool = False) -> Records:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=is_padded)
    records: Records = []
    line = 1
    try:
        for record in reader:
            records.append((line, record))
            line = reader.line_num + 1
    except csv.Error:
        raise input_error(
            "csv.open-quote", "A cell here is far too long. Is a quote left open?", line=line
        ) from None
    return records


def csv_splits(text: str, delimiters: str = DELIMITERS, *, is_padded: bool = False) -> list[Records]:
    """The records by each separator, or by the one that Excel's first line `sep=;` names."""
    if declared := _SEPARATOR_LINE.match(text):
        text, delimiters = text[declared.end() :], declared[1]
    return [split_csv(text, delimiter, is_padded=is_padded) for delimiter in delimiters]


def split_markdown(text: str) -> Records:
    """The rows of a table that is drawn with bars, without its rulings. Empty if the text has no such table."""
    if "|" not in text and "│" not in text:
        return []
    lines = [(number, line.strip().replace("│", "|")) for number, line in enumerate(text.split("\n"), 1)]
    drawn = [(number, line) for number, line in lines if line and not is_ruling(line)]
    first = next((position for position, (_, line) in enumerate(drawn) if "|" in line), None)
    if first is None or first > LINES_BEFORE_HEADER:
        return []
    rows = [(number, line) for number, line in drawn[first:] if not line.startswith("```")]
    has_left_edge = all(line.startswith("|") for _, line in rows if "|" in line)
    has_right_edge = has_left_edge and all(line.endswith("|") for _, line in rows if "|" in line)
    records = [(number, [line]) for number, line in drawn[:first]]
    for number, line in rows:
        cells = _CELL.findall(line.removeprefix("|" * has_left_edge) + " |")
        if has_right_edge and len(cells) > 1:
            cells.pop()
        records.append((number, [_without_markup(cell.strip()) for cell in cells]))
    return records


def is_ruling(line: str) -> bool:
    """Whether the line is a ruling such as |---|:-:|, but not a header of operators."""
    is_drawn = len(line) > 4 and _RULING.fullmatch(line) is not None
    cells = [cell.strip() for cell in line.strip("|").split("|")]
    return is_drawn and all(re.search("[-=─]{3}|:-|-:", cell) or cell in ("-", "--") for cell in cells)


def _without_markup(cell: str) -> str:
    if marked := _MARKUP.fullmatch(cell):
        cell = marked[1] or marked[2] or marked[3]
    return re.sub(r"\\([|*$#_])", r"\1", re.sub(r"<br ?/?>", "\n", cell))
