"""Refuses an answer that is out of all proportion to its question, before any reader spends time on it."""

from collections.abc import Callable

from grader.notation.errors import input_error
from grader.notation.text import line_count

MAX_CHARACTERS = 200_000
MAX_LINES = 20_000
# A large exercise admits more. Columns that are padded to line up make a sparse table many times longer.
CHARACTERS_PER_SOLUTION = 10
MAX_BEYOND_SOLUTION = 300_000
LINES_PER_SOLUTION = 3


def most_characters(solution: str) -> int:
    proportional = min(CHARACTERS_PER_SOLUTION * len(solution), len(solution) + MAX_BEYOND_SOLUTION)
    return max(MAX_CHARACTERS, proportional)


def check_size(answer: str, solution: Callable[[], str]) -> None:
    lines = line_count(answer)
    if len(answer) <= MAX_CHARACTERS and lines <= MAX_LINES:
        return
    right = solution()
    if len(answer) > (characters := most_characters(right)):
        raise input_error(
            "answer.too-long",
            "The answer is over the limit of {limit:,} characters.",
            limit=characters,
            line=line_count(answer[:characters]),
        )
    if lines > (most := max(MAX_LINES, LINES_PER_SOLUTION * line_count(right))):
        raise input_error(
            "answer.too-many-lines",
            "The answer is over the limit of {limit:,} lines, blank ones included.",
            limit=most,
            line=most + 1,
        )
