"""Writes items with their lookaheads, in a way that reads back whatever the terminals are called."""

from collections.abc import Collection

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Symbol
from grader.engine.item_sets.item_sets import AnyItemSet, Core
from grader.notation.printing import write_item

_PUNCTUATION = frozenset(",/|;{}[]. '\"")


def in_quotes(symbol: Symbol) -> str:
    return f'"{symbol}"' if "'" in symbol else f"'{symbol}'"


def write_listed(symbol: Symbol) -> str:
    """The symbol, in quotes if it could be taken for the punctuation of a list. A prime could not."""
    return in_quotes(symbol) if _PUNCTUATION.intersection(symbol.rstrip("'") or symbol) else symbol


def write_lookaheads(analysis: Analysis, lookaheads: Collection[Symbol]) -> str:
    """The lookaheads in the grammar's order, and then any that are no terminals."""
    ordered = [name for name in analysis.terminals.names if name in lookaheads]
    return "/".join(map(write_listed, ordered + sorted(set(lookaheads).difference(ordered))))


def write_lr_item(analysis: Analysis, core: Core, lookaheads: Collection[Symbol] = ()) -> str:
    item = write_item(analysis.augmented_rules[core[0]], core[1])
    return f"{item}, {write_lookaheads(analysis, lookaheads)}" if lookaheads else item


def item_lines(analysis: Analysis, items: AnyItemSet) -> list[str]:
    return [write_lr_item(analysis, core, lookaheads) for core, lookaheads in items.items()]
