"""Least fixed points over a relation, in one pass and without recursion."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components(nodes: Iterable[Node], successors: Mapping[Node, Sequence[Node]]) -> Iterator[list[Node]]:
    """Strongly connected components (Tarjan, 1972), each after all those that it reaches."""
    lowest: dict[Node, int] = {}
    finished: set[Node] = set()
    unfinished: list[Node] = []
    for root in nodes:
        if root in lowest:
            continue
        lowest[root] = 0
        unfinished.append(root)
        path = [(root, 0, iter(successors.get(root, ())))]
        while path:
            node, depth, remaining = path[-1]
            for successor in remaining:
                if successor not in successors and successor not in lowest:  # it leads nowhere
                    lowest[successor] = 0
                    finished.add(successor)
                    yield [successor]
                elif successor not in lowest:
                    lowest[successor] = len(unfinished)
                    path.append((successor, len(unfinished), iter(successors.get(successor, ()))))
                    unfinished.append(successor)
                    break
                elif successor not in finished and lowest[successor] < lowest[node]:
                    lowest[node] = lowest[successor]
            else:
                path.pop()
                if lowest[node] == depth:
                    component = unfinished[depth:]
                    del unfinished[depth:]
                    finished.update(component)
                    yield component
                else:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[node])


def propagate(initial: Mapping[Node, int], successors: Mapping[Node, Sequence[Node]]) -> dict[Node, int]:
    """The least bit sets in which each node's holds its initial one and those of its successors."""
    sets = dict(initial)
    waiting = dict(successors)

    def needing_search() -> Iterator[Node]:
        """Most nodes do not, since their successors are done by the time that their turn comes."""
        for node, others in successors.items():
            union = sets[node]
            for successor in others:
                if successor in waiting:
                    yield node
                    break
                union |= sets[successor]
            else:
                sets[node] = union
                waiting.pop(node, None)

    for component in components(needing_search(), waiting):
        union = 0
        for node in component:
            union |= sets[node]
            for successor in waiting.pop(node, ()):
                union |= sets[successor]
        for node in component:
            sets[node] = union
    return sets


def on_cycles(successors: Mapping[Node, Sequence[Node]]) -> set[Node]:
    """The nodes that reach themselves in one step or more."""
    return {
        node
        for component in components(successors, successors)
        for node in component
        if len(component) > 1 or node in successors.get(node, ())
    }
