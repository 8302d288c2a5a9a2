"""A reference table with the number of students who got each cell wrong."""

from bisect import bisect_right
from itertools import groupby
from typing import NamedTuple

from courses.dashboard.overview.figures import PartFigures, Share
from courses.summaries import marks
from courses.summaries.marks import Mark
from grader.service import Label, ReferenceRow

SHADES = (0, 10, 25, 50)  # the per cent of the students at which each begins


class HeatCell(NamedTuple):
    text: str
    wrong: Share | None

    @property
    def shade(self) -> int:
        return bisect_right(SHADES, 100 * self.wrong.number / self.wrong.of) if self.wrong else 0


class HeatRow(NamedTuple):
    label: str
    prefix: str
    cells: list[HeatCell]
    missing: HeatCell


class HeatMap:
    def __init__(self, part: PartFigures) -> None:
        stored = part.figures.summary.tables[part.id]
        self.part, self.corner = part, stored["corner"]
        self.columns = [Label(*column) for column in stored["columns"]]
        self.reference = [ReferenceRow(*row) for row in stored["rows"]]
        self._errors: dict[str, int] = stored["errors"][part.figures.basis]

    @property
    def bands(self) -> list[tuple[str, int]]:
        notes = groupby(column.note for column in self.columns)
        return [(str(note), len(list(columns))) for note, columns in notes if note]

    @property
    def has_missing_rows(self) -> bool:
        return any(Mark.read(text).what == marks.MISSING_ROW for text in self._errors)

    @property
    def cell_count(self) -> int:
        return len(self.reference) * len(self.columns)

    @property
    def rows(self) -> list[HeatRow]:
        return [
            HeatRow(
                label,
                prefix,
                [
                    HeatCell(cells.get(key, ""), self._wrong(marks.CELL, marks.cell_key(position, key)))
                    for key, *_ in self.columns
                ],
                HeatCell("", self._wrong(marks.MISSING_ROW, str(position))),
            )
            for position, (label, cells, prefix) in enumerate(self.reference)
        ]

    @property
    def extra_rows(self) -> Share | None:
        return self._wrong(marks.EXTRA_ROW, "")

    def _wrong(self, what: str, key: str) -> Share | None:
        mark = Mark(what, self.part.id, key)
        count = self._errors.get(str(mark))
        return self.part.figures.share(mark, count, self.part.mapped) if count else None


def heat_map(part: PartFigures) -> HeatMap | None:
    return HeatMap(part) if part.id in part.figures.summary.tables else None
