"""How much of a stored text a page draws. What goes beyond that is shown as plain text, a piece at a time."""

from collections.abc import Callable, Iterable
from typing import NamedTuple
from urllib.parse import quote_plus

from django.utils.html import escape

_PIECE = 20_000  # characters
_LONGEST_LINE = 500  # a piece runs on to the end of a line, if that is near

# Of all the texts that a form holds in boxes: in the page, and in the request that saves them, which has 2.5 MB.
_MAX_IN_BOXES, _MAX_SENT = 500_000, 1_500_000


class Size(NamedTuple):
    rows: int
    cells: int
    characters: int

    def fits(self, room: "Size") -> bool:
        return all(own <= most for own, most in zip(self, room, strict=True))


USUAL = Size(rows=250, cells=3_000, characters=50_000)
LARGEST = Size(rows=3_000, cells=50_000, characters=500_000)
MAX_SKETCH = 150_000  # characters of SVG, which is about 1,500 nodes


def has_room(size: Size, solution: Callable[[], Size]) -> bool:
    """A large exercise has room for twice its solution, which is looked at only when the usual room is too small."""
    if size.fits(USUAL) or not size.fits(LARGEST):
        return size.fits(USUAL)
    return size.fits(Size(*(max(usual, 2 * own) for usual, own in zip(USUAL, solution(), strict=True))))


def fit_in_boxes(texts: Iterable[str]) -> bool:
    whole = "".join(texts)
    if len(whole) > _MAX_IN_BOXES or len(escape(whole)) > _MAX_IN_BOXES:
        return False
    return len(quote_plus(whole.replace("\n", "\r\n"), errors="replace")) <= _MAX_SENT


def pieces_of(text: str) -> list[str]:
    pieces, start = [], 0
    while start < len(text):
        least = start + _PIECE
        end = text.find("\n", least - 1, least + _LONGEST_LINE) + 1 or least
        pieces.append(text[start:end])
        start = end
    return pieces


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"
