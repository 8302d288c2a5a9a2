"""The names of places in an answer that is a table."""

from collections.abc import Mapping

from grader.messages import Message
from grader.notation.errors import Place


def place_in_grid(place: Place) -> Message:
    """A row, or its cell in a column that notation heads, as in "Row 3, column +"."""
    if not place.column:
        return Message("place.row", "Row {row}", row=place.row)
    return Message("place.cell", "Row {row}, column {column}", row=place.row, column=place.column)


def place_in_rows(place: Place, names: Mapping[str, Message]) -> Message:
    """A row, or its field in a column that a word heads, as in "Row 3, items". `names` is by column key."""
    if not place.column:
        return place_in_grid(place)
    field = names.get(place.column, place.column)
    return Message("place.field", "Row {row}, {field}", row=place.row, field=field)
