"""A student's set of items beside the right one. An item is a unit, once for each of its lookaheads."""

from collections.abc import Collection, Iterable, Mapping

from grader.engine.item_sets.closures import LRItem, Mistake
from grader.notation.answers.item_lists import WrittenItems


class SetComparison:
    """Two sets of items compared. `own` is the set that the student's earlier work leads to."""

    def __init__(
        self, written: WrittenItems, expected: Iterable[LRItem], own: Iterable[LRItem] | None = None
    ) -> None:
        self._written, self._expected = written, set(expected)
        differing = self._differing(self._expected)
        self.faults = differing if own is None else differing & self._differing(set(own))
        self.is_carried = self.faults != differing
        self.total = len(self._expected | differing) + len(written.foreign)
        self.lost = len(self.faults) + len(written.foreign)

    def misconception(self, mistaken: Mapping[Mistake, Collection[LRItem]]) -> tuple[str | None, set[LRItem]]:
        """The mistake that shows in full and explains most of the faults, and those faults."""
        given = self._written.items
        bare = {item for item in self.faults if item.lookahead and LRItem(*item.core) in given}
        right_cores = {item.core for item in given} & {item.core for item in self._expected}
        effects: dict[str, set[LRItem]] = {
            mistake: effect
            for mistake, items in mistaken.items()
            # An item that is there, with wrong lookaheads or none, has not been left out.
            if right_cores <= {item.core for item in items}
            and not (effect := self._expected ^ set(items)) & bare
        }
        if len({item.core for item in bare}) > 1 or not any(item.lookahead for item in given):
            effects["no-lookaheads"] = bare
        shown = [
            mistake
            for mistake, effect in effects.items()
            if effect <= self.faults and 2 * len(effect) > self.lost
        ]
        best = max(shown, key=lambda mistake: len(effects[mistake]), default=None)
        return best, effects[best] if best else set()

    def _differing(self, expected: set[LRItem]) -> set[LRItem]:
        """An item that is written without its lookaheads lacks them, but is not an extra item too."""
        given = self._written.items
        cores = {item.core for item in expected}
        return (expected - given.keys()) | {
            item for item in given if item not in expected and (item.lookahead or item.core not in cores)
        }
