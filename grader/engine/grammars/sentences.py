"""All the sentences of a grammar, length by length."""

from collections.abc import Hashable, Iterator
from itertools import count

from grader.engine.digraph import components
from grader.engine.grammars.grammar import Grammar
from grader.engine.grammars.sets import deriving_only
from grader.engine.grammars.trees import Form

_VANISHED = ()  # the empty end of a body


def sentences_by_length(grammar: Grammar, effort: int) -> Iterator[set[Form]]:
    """The sentences of length 0, 1, 2 and so on, each set complete. It ends before the first length that would
    take more than `effort` steps in all, so how far it gets depends on the grammar alone."""
    nullable = deriving_only(grammar, ())
    # A node is a symbol, or an end of a body. Each end is its first symbol followed by a shorter end.
    ends = {rule.body[position:]: None for rule in grammar.rules for position in range(len(rule.body))}
    includes: dict[Hashable, list[Hashable]] = {name: [] for name in (_VANISHED, *grammar.terminals)}
    includes |= {head: [rule.body for rule in rules] for head, rules in grammar.rules_of.items()}
    for end in ends:
        includes[end] = [*[end[0]] * nullable.issuperset(end[1:]), *[end[1:]] * (end[0] in nullable)]
    order = list(components(includes, includes))
    strings: dict[Hashable, list[set[Form]]] = {node: [] for node in includes}
    for length in count():
        # Strings made of two shorter parts. The others come whole from an included node.
        splits = {
            end: [(strings[end[0]][cut], strings[end[1:]][length - cut]) for cut in range(1, length)]
            for end in ends
        }
        effort -= len(includes) + sum(
            1 + len(left) * len(right) for pairs in splits.values() for left, right in pairs
        )
        if effort < 0:
            return
        found: dict[Hashable, set[Form]] = {
            end: {first + rest for left, right in pairs for first in left for rest in right}
            for end, pairs in splits.items()
        }
        found[_VANISHED] = set() if length else {()}
        found |= {terminal: {(terminal,)} for terminal in grammar.terminals if length == 1}
        for component in order:
            sources = [
                found[source] for node in component for source in (node, *includes[node]) if found.get(source)
            ]
            union = sources[0] if len(sources) == 1 else set().union(*sources)
            effort -= len(union) * (len(sources) > 1)
            for node in component:
                found[node] = union
                strings[node].append(union)
        yield strings[grammar.start][length]
