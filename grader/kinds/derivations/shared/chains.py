"""Puts back the nodes of chain rules, such as T -> F, that a tree leaves out."""

from functools import cache

from grader.engine.derivations.derivations import production_at
from grader.engine.grammars.grammar import Grammar, Production, Symbol
from grader.engine.grammars.trees import Form, Tree


def with_chains(tree: Tree, grammar: Grammar) -> tuple[Tree, int]:
    """The tree, with the fewest such nodes that make a rule of each node that can be mended, and their number."""

    @cache
    def chains_from(top: Symbol) -> dict[Symbol, Form]:
        """For each symbol that chain rules lead to, the nodes above it."""
        chains: dict[Symbol, Form] = {top: ()}
        pending = [top]
        for symbol in pending:
            for rule in grammar.rules_of.get(symbol, ()):
                if len(rule.body) == 1 and rule.body[0] not in chains:
                    chains[rule.body[0]] = (*chains[symbol], symbol)
                    pending.append(rule.body[0])
        return chains

    @cache
    def mending(written: Production) -> tuple[Form, list[Form]]:
        """The nodes from the written one down to the one that gets the children, and those above each child."""
        ways = [
            (
                (*above, head),
                [chains_from(due)[child] for due, child in zip(rule.body, written.body, strict=True)],
            )
            for head, above in chains_from(written.head).items()
            for rule in grammar.rules_of.get(head, ())
            if len(rule.body) == len(written.body)
            and all(child in chains_from(due) for due, child in zip(rule.body, written.body, strict=True))
        ]
        return min(ways, key=_added) if ways else ((written.head,), [()] * len(written.body))

    finished: list[Tree] = []
    added = 0
    for node in tree.postorder():
        if node.children is None:
            finished.append(node)
            continue
        (*above, head), chains = way = mending(production_at(node))
        cut = len(finished) - len(node.children)
        children = tuple(map(_under, chains, finished[cut:]))
        finished[cut:] = [_under(tuple(above), Tree(head, children))]
        added += _added(way)
    return finished[0], added


def _added(way: tuple[Form, list[Form]]) -> int:
    return len(way[0]) - 1 + sum(map(len, way[1]))


def _under(chain: Form, node: Tree) -> Tree:
    for symbol in reversed(chain):
        node = Tree(symbol, (node,))
    return node
