"""What every kind about items has: a method, a reader, and the steps of a closure."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import Any

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method
from grader.engine.item_sets.closures import Closures, LRItem, gathered
from grader.engine.item_sets.item_sets import has_lookaheads
from grader.framework.protocol import Kind
from grader.framework.worked import Step, Table, say
from grader.kinds.lr_items.shared.reasons import write_inline
from grader.messages import Template
from grader.notation.answers.item_lists import EMPTY_SET, ItemReader
from grader.notation.fields import Fields
from grader.notation.item_printing import item_lines
from grader.notation.printing import CLASS_NAMES

MAX_ROUNDS_SHOWN = 30

TOO_MANY_STATES = Template(
    "limit.states-automaton-exercise",
    "The work that this takes is over the limit of {limit:,} states in an automaton exercise.",
)


class ItemKind(Kind):
    method: Method = "lr0"

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.closures = Closures(analysis)

    @property
    def is_bottom_up(self) -> bool:
        return True

    @property
    def with_lookaheads(self) -> bool:
        return has_lookaheads(self.method)

    @property
    def method_name(self) -> str:
        return CLASS_NAMES[self.method]

    @property
    def item_example(self) -> str:
        return "`A → a • B, b/c`" if self.with_lookaheads else "`A → a • B`"

    @cached_property
    def item_reader(self) -> ItemReader:
        return ItemReader(self.analysis, self.alphabet, with_lookaheads=self.with_lookaheads)

    def listing(self, items: Iterable[LRItem]) -> str:
        return "\n".join(item_lines(self.analysis, gathered(items))) or EMPTY_SET

    def closure_steps(self, kernel: Collection[LRItem]) -> Iterator[Step]:
        rule = "An item with its dot before a nonterminal calls for that nonterminal's rules, dot in front."
        if self.with_lookaheads:
            rule += " From `A → α • B β, a` they get the lookaheads `FIRST(β a)`."
        for number, added in zip(range(1, MAX_ROUNDS_SHOWN), self.closures.rounds(kernel), strict=False):
            by_cause: dict[tuple[int, int], tuple[list[LRItem], list[LRItem]]] = {}
            for item, cause in added.items():
                causes, items = by_cause.setdefault(cause.core, ([], []))
                causes.append(cause)
                items.append(item)
            rows = [[write_inline(self.analysis, each) for each in pair] for pair in by_cause.values()]
            text = rule if number == 1 else "Do the same for the items that have just been added."
            yield say("Round {number}. " + text, Table(("item", "adds"), rows), number=number)
        yield say(
            "Once a round adds nothing, the set is closed.", self.listing(self.closures.closure(kernel))
        )


def stored(items: Iterable[LRItem]) -> list[list[Any]]:
    return [list(item) for item in items]


def restored(items: Iterable[list[Any]]) -> list[LRItem]:
    return [LRItem(*item) for item in items]
