"""The labels under which a solution shows an automaton's states."""

from collections.abc import Iterable, Mapping
from itertools import count


def with_free_labels(
    label_of: Mapping[int, str], states: int, used: Iterable[str], first: int
) -> dict[int, str]:
    """A label for each state. Those in `label_of` come first, and the others get numbers above all that are `used`."""
    free = count(max((int(label) for label in used if label.isdecimal()), default=first - 1) + 1)
    return {**label_of, **{state: str(next(free)) for state in range(states) if state not in label_of}}
