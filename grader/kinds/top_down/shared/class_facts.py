"""What there is to know of a grammar and one class: whether it `holds`, all the `conflicts` that count as
evidence, and one `example` as a finding's parameters."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import METHODS, Method
from grader.engine.bottom_up.items import Item, Items
from grader.engine.conflicts.clashes import clashes
from grader.engine.grammars.trees import Form
from grader.engine.lookahead.llk import conflicts, ll_table
from grader.engine.lookahead.lookaheads import lookahead_sets
from grader.engine.lookahead.lrk import LRkCollection
from grader.framework.protocol import Reference
from grader.notation.alphabet import Alphabet
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.printing import write_item, write_rule, write_symbols


class AskedClass(NamedTuple):
    key: str  # such as strong-ll2

    @property
    def k(self) -> int:
        return int(self.key[-1])

    @property
    def is_ll(self) -> bool:
        return self.key[:-1] in ("ll", "strong-ll")

    @property
    def is_full_ll(self) -> bool:
        """For k = 1, strong and full are the same class."""
        return self.key in ("ll2", "ll3")

    @property
    def method(self) -> Method | None:
        return next((method for method in METHODS if method == self.key), None)


def class_facts(analysis: Analysis, asked: AskedClass, *, with_evidence: bool) -> Reference:
    if asked.is_ll:
        return _ll_facts(analysis, asked)
    if analysis.is_in(asked.method or "lr1"):  # an LR(1) grammar is LR(k)
        return {"holds": True, "conflicts": [], "example": {}}
    if asked.method:
        table = analysis.unsettled_table(asked.method)
        prefixes = table.automaton.viable_prefixes()
        found = (
            (prefixes[state], terminal, item, complete)
            for state, terminal, item, complete in clashes(table, analysis.sets, analysis.allowance)
        )
        return _lr_facts(table.automaton.items, found, with_evidence)
    collection = LRkCollection(lookahead_sets(analysis, asked.k))
    notation = LookaheadNotation(Alphabet(analysis), asked.k)
    found = (
        (state.prefix, notation.write(lookahead), item, complete)
        for state in collection.states()
        for lookahead, item, complete in state.clashes
    )
    return _lr_facts(collection.items, found, with_evidence)


def _ll_facts(analysis: Analysis, asked: AskedClass) -> Reference:
    if analysis.is_in("ll1"):  # then it is LL(k), strong and full
        return {"holds": True, "conflicts": [], "example": {}}
    sets, notation = lookahead_sets(analysis, asked.k), LookaheadNotation(Alphabet(analysis), asked.k)
    table = ll_table(sets, is_full=False)
    if asked.is_full_ll and any(conflicts(table)):  # the full table has no conflict that the strong one lacks
        table = ll_table(sets, is_full=True)
    cells, example = list(conflicts(table)), {}
    if cells:
        row, column = cells[0]
        first, second, *_ = map(write_rule, table[row][column])
        example = {
            "row": notation.write_row(row),
            "column": notation.write(column),
            "first": first,
            "second": second,
        }
    elif left_recursive := analysis.defects.left_recursive:
        example = {"nonterminal": left_recursive[0]}
    names = dict.fromkeys((row.nonterminal, *column) for row, column in cells)
    return {"holds": not example, "conflicts": list(map(list, names)), "example": example}


def _lr_facts(items: Items, found: Iterable[tuple[Form, str, Item, Item]], with_evidence: bool) -> Reference:
    example: dict[str, str] = {}
    pairs = set()
    for prefix, lookahead, *pair in found:
        if not example:
            first, second = (write_item(items.rule[item], items.dot[item]) for item in pair)
            example = {
                "prefix": write_symbols(prefix),
                "terminal": lookahead,
                "first": first,
                "second": second,
            }
        pairs.add(tuple(sorted(pair)))
        if not with_evidence:
            break
    cores = [[[items.rule[item].number, items.dot[item]] for item in pair] for pair in sorted(pairs)]
    return {"holds": not example, "conflicts": cores, "example": example}
