"""Parse trees."""

from collections.abc import Iterator
from typing import NamedTuple

from grader.engine.grammars.grammar import Symbol

Form = tuple[Symbol, ...]


class Tree(NamedTuple):
    symbol: Symbol
    children: "tuple[Tree, ...] | None" = None  # None for a leaf; empty where an empty rule was applied
    rule: int | None = None  # its number, where known

    def preorder(self, *, from_right: bool = False) -> Iterator["Tree"]:
        """The order of a leftmost derivation, or of a rightmost one."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            children = node.children or ()
            pending += children if from_right else reversed(children)

    def postorder(self) -> list["Tree"]:
        """The order in which a bottom-up parser shifts and reduces."""
        return list(self.preorder(from_right=True))[::-1]

    def frontier(self) -> Form:
        return tuple(node.symbol for node in self.preorder() if node.children is None)
