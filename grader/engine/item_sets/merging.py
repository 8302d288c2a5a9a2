"""Which LR(1) states share a core, and the conflicts that merging them adds."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations
from typing import Generic, NamedTuple, TypeVar

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Symbol
from grader.engine.item_sets.item_sets import AnyItemSet, Core, is_kernel

Name = TypeVar("Name", bound=Hashable)


class Group(NamedTuple, Generic[Name]):
    states: list[Name]
    conflicts: dict[
        Symbol, tuple[Core, Core]
    ]  # by lookahead, two reductions that only merging brings together


def core_of(items: AnyItemSet) -> frozenset[Core]:
    return frozenset(filter(is_kernel, items))


def merged_groups(analysis: Analysis, states: Mapping[Name, AnyItemSet]) -> list[Group[Name]]:
    """Those of two or more states."""
    by_core: dict[frozenset[Core], list[Name]] = {}
    for name, items in states.items():
        by_core.setdefault(core_of(items), []).append(name)
    return [
        Group(names, _added_conflicts(analysis, [states[name] for name in names]))
        for core, names in by_core.items()
        if core and len(names) > 1
    ]


def _added_conflicts(analysis: Analysis, states: Sequence[AnyItemSet]) -> dict[Symbol, tuple[Core, Core]]:
    """Shifts depend on the core alone, so merging can add only reduce/reduce conflicts."""
    rules = analysis.augmented_rules
    conflicts: dict[Symbol, tuple[Core, Core]] = {}
    for terminal in analysis.terminals.names:
        reductions = [
            {
                core
                for core, ahead in items.items()
                if terminal in ahead and core[1] == len(rules[core[0]].body)
            }
            for items in states
        ]
        for pair in combinations(sorted(set[Core]().union(*reductions)), 2):
            if not any(own.issuperset(pair) for own in reductions):
                conflicts.setdefault(terminal, pair)
    return conflicts
