"""Why an item belongs in a set, or does not."""

from collections.abc import Collection, Iterator, Mapping

from grader.engine.analysis import Analysis
from grader.engine.item_sets.closures import Closures, LRItem, gathered
from grader.engine.item_sets.item_sets import is_kernel
from grader.framework.findings import Wording
from grader.notation.item_printing import write_lookaheads, write_lr_item
from grader.notation.printing import write_symbols

Reason = tuple[str, dict[str, str]]  # a finding's code and parameters

_ORIGINS = {
    "given": "A set is part of its own closure.",
    "start": "The construction starts from `{witness}`.",
    "moved": "Reading `{symbol}` moves the dot of `{cause}`.",
    "predicted": "`{cause}` has its dot before `{symbol}`, which brings in each rule of `{symbol}`.",
    "first": "`{cause}` has its dot before `{symbol}`, and `{lookahead}` is in `FIRST({beyond})`.",
}

WORDING = {
    **{
        f"missing-item-{origin}": Wording("An item is missing.", "`{item}` is missing. " + reason)
        for origin, reason in _ORIGINS.items()
    },
    **{
        f"missing-lookahead-{origin}": Wording(
            "`{core}` lacks a lookahead.", "`{core}` lacks `{lookaheads}` as lookahead. " + reason
        )
        for origin, reason in _ORIGINS.items()
    },
    "not-an-item": Wording("`{item}` is not a rule of the grammar with one dot in it."),
    "extra-item-predicted": Wording(
        "`{item}` does not belong here.",
        "`{item}` does not belong here. No item that does has its dot before `{symbol}`.",
    ),
    "extra-item-moved": Wording(
        "`{item}` does not belong here.",
        "`{item}` does not belong here. The closure adds only items with the dot in front, and this one is "
        "not in the kernel `{kernel}`.",
        is_spoiler=True,
    ),
    "extra-item-start": Wording("`{item}` belongs only in the set that the construction starts from."),
    "extra-lookahead-predicted": Wording(
        "`{core}` has a lookahead that does not belong.",
        "`{core}` cannot have `{lookaheads}` as lookahead. That is not in `FIRST(β a)` for any item "
        "`A → α • {symbol} β, a` that belongs here.",
    ),
    "extra-lookahead-moved": Wording(
        "`{core}` has a lookahead that does not belong.",
        "`{core}` cannot have `{lookaheads}` as lookahead. A kernel item keeps the lookaheads that it came "
        "with, and the closure adds none to it.",
    ),
    "misconception-one-round": Wording(
        "The closure stops after one round. An added item may itself have its dot before a nonterminal, "
        "so go on until nothing new appears."
    ),
    "misconception-no-closure": Wording(
        "The closure is not taken. Wherever a dot stands before a nonterminal, add that nonterminal's rules "
        "with the dot in front."
    ),
    "misconception-no-lookaheads": Wording(
        "The lookaheads are missing. Each LR(1) item needs them, as in `A → a • B, b/c`."
    ),
    "misconception-copied-lookaheads": Wording(
        "The added items copy the lookahead of the item that calls for them. `A → α • B β, a` gives the rules "
        "of `B` the lookaheads `FIRST(β a)`."
    ),
    "misconception-follow-lookaheads": Wording(
        "The added items have all of FOLLOW as lookaheads, as in SLR(1). `A → α • B β, a` gives the rules "
        "of `B` only `FIRST(β a)`."
    ),
}


class RightSet:
    """The closure of `kernel`, which is either given in the question or reached by moving dots."""

    def __init__(self, analysis: Analysis, kernel: Collection[LRItem], *, is_given: bool = False) -> None:
        self._analysis, self._kernel, self._is_given = analysis, kernel, is_given
        self._closures = Closures(analysis)
        self._causes = self._closures.causes(kernel)
        self._cores = {item.core for item in (*kernel, *self._causes)}

    def reasons(
        self, faults: Collection[LRItem], given: Mapping[LRItem, int]
    ) -> Iterator[tuple[Reason, int]]:
        """One for each core that lacks something, and one for each that has too much. Each comes with the
        line of the answer that it is about, or 0."""
        lines = {item.core: line for item, line in given.items()}
        for is_extra in (True, False):
            by_core: dict[tuple[int, int], list[LRItem]] = {}
            for item in sorted(item for item in faults if (item in given) == is_extra):
                by_core.setdefault(item.core, []).append(item)
            for core, items in by_core.items():
                reason = self._extra(items) if is_extra else self._missing(items, has_core=core in lines)
                yield reason, given.get(items[0], lines.get(core, 0))

    def _missing(self, items: list[LRItem], *, has_core: bool) -> Reason:
        item = items[0]
        if cause := self._causes.get(item):
            origin = "first" if has_core else "predicted"
        elif self._is_given or not item.dot:
            origin, cause = "given" if self._is_given else "start", item
        else:
            origin, cause = "moved", item.moved(-1)
        return f"missing-{'lookahead' if has_core else 'item'}-{origin}", self._named(items) | {
            "witness": self._written(item),
            "lookahead": item.lookahead,
            "cause": self._written(cause),
            "symbol": self._closures.next_symbol(cause) or "",
            "beyond": write_symbols((*self._closures.beyond(cause), cause.lookahead)),
        }

    def _extra(self, items: list[LRItem]) -> Reason:
        core = items[0].core
        params = self._named(items) | {"symbol": self._analysis.augmented_rules[core[0]].head}
        origin = "moved" if is_kernel(core) else "predicted"
        if core in self._cores:
            return f"extra-lookahead-{origin}", params
        if core == (0, 0) and not self._is_given:
            return "extra-item-start", params
        return f"extra-item-{origin}", params | {"kernel": write_inline(self._analysis, self._kernel)}

    def _named(self, items: list[LRItem]) -> dict[str, str]:
        ((core, lookaheads),) = gathered(items).items()
        return {
            "item": write_lr_item(self._analysis, core, lookaheads),
            "core": write_lr_item(self._analysis, core),
            "lookaheads": write_lookaheads(self._analysis, lookaheads),
        }

    def _written(self, item: LRItem) -> str:
        return write_inline(self._analysis, [item])


def write_inline(analysis: Analysis, items: Collection[LRItem]) -> str:
    return "; ".join(write_lr_item(analysis, *item) for item in gathered(items).items()) or "∅"
