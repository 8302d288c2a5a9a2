"""Abstract trees of arithmetic expressions, and their exact values. A tree is kept as its postfix form."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from operator import add, mul, sub, truediv
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.trees import Form, Tree
from grader.engine.limits import LimitExceeded
from grader.engine.parsers.machines import LRMachine

MAX_DIGITS = 100
MAX_MOVES = 5_000

NEGATION = "neg"
OPERATORS = {
    "+": "+",
    "-": "-",
    "*": "*",
    "×": "*",
    "·": "*",
    "/": "/",
    "÷": "/",
    "^": "^",
    "**": "^",
    "↑": "^",
}
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")

Postfix = tuple[str, ...]  # numerals, the keys of OPERATORS, and NEGATION
_Item = Postfix | str  # an operand, or else an operator or a bracket that is not yet part of one


class Grouping(NamedTuple):
    """How operators that stand side by side are grouped."""

    ranks: Mapping[str, int] = {}  # a higher one binds tighter
    from_right: Form = ()


LEFT_TO_RIGHT = Grouping({NEGATION: 1})
RIGHT_TO_LEFT = Grouping({NEGATION: 1}, ("+", "-", "*", "/", "^"))
CUSTOMARY = Grouping({"*": 1, "/": 1, NEGATION: 2, "^": 3}, ("^",))


def arity(token: str) -> int:
    return 2 if token in OPERATORS else int(token == NEGATION)


def is_numeral(token: str) -> bool:
    return token[0].isdigit()


def yacc_tree(analysis: Analysis, sentence: Form) -> Tree | None:
    """The tree that the LALR(1) parser builds. What precedence leaves open goes to the shift, or the first rule."""
    table, rules = analysis.table("lalr1"), analysis.augmented_rules
    machine = LRMachine([table.row(state) for state in range(len(table))], rules)
    stack, unread = machine.initial, [analysis.terminals.end, *reversed(sentence)]
    nodes: list[Tree] = []
    for _ in range(MAX_MOVES):
        if (chosen := next(machine.moves(stack, unread[-1]), None)) is None:
            return None
        move, stack = chosen
        if move.kind == "reduce":
            cut = len(nodes) - len(rules[move.number].body)
            nodes[cut:] = [Tree(rules[move.number].head, tuple(nodes[cut:]))]
        elif len(unread) == 1:
            return nodes[0]
        else:
            nodes.append(Tree(unread.pop()))
    return None


def abstract_tree(tree: Tree, tokens: Sequence[str]) -> Postfix | None:
    """`tokens` are the leaves, with their numerals. A node whose leaves are a whole expression becomes an operand.
    The others, such as the tails that replace left recursion, pass their operators up, to be taken from the left."""
    leaves = iter(tokens)
    finished: list[list[_Item]] = []
    for node in tree.postorder():
        if node.children is None:
            items = _items([next(leaves)])
        else:
            cut = len(finished) - len(node.children)
            items = [item for child in finished[cut:] for item in child]
            del finished[cut:]
        finished.append(items)
        if whole := _polish(items) or (
            node.children and _is_whole(items, finished) and _grouped(items, LEFT_TO_RIGHT)
        ):
            finished[-1] = [whole]
    root, *rest = finished[0] or [""]
    return root if isinstance(root, tuple) and not rest else None


def regrouped(tokens: Sequence[str], grouping: Grouping) -> Postfix | None:
    """The tree of an infix expression, whatever the grammar says."""
    return _grouped(_items(tokens), grouping)


def _items(tokens: Iterable[str]) -> list[_Item]:
    return [(token,) if is_numeral(token) else token for token in tokens]


def _is_whole(items: list[_Item], finished: list[list[_Item]]) -> bool:
    """Not if it begins with a minus that follows an operand, and so is the tail of a subtraction."""
    before = next((earlier[-1] for earlier in reversed(finished[:-1]) if earlier), "")
    return items[:1] != ["-"] or not (isinstance(before, tuple) or before in CLOSERS)


def _polish(items: list[_Item]) -> Postfix | None:
    """A node such as S → + S S or S → S S +."""
    match items:
        case [str(operator), tuple(left), tuple(right)] | [tuple(left), tuple(right), str(operator)]:
            return (*left, *right, operator) if operator in OPERATORS else None
    return None


def _grouped(items: Sequence[_Item], grouping: Grouping) -> Postfix | None:
    """Dijkstra's shunting yard. None if the items are no infix expression."""
    output: list[str] = []
    waiting: list[str] = []
    wants_operand = True

    def goes_first(earlier: str, later: str) -> bool:
        first, second = (grouping.ranks.get(OPERATORS.get(each, each), 0) for each in (earlier, later))
        return first > second or (first == second and OPERATORS[later] not in grouping.from_right)

    for item in ("(", *items, ")"):
        if wants_operand and isinstance(item, tuple):
            output += item
            wants_operand = False
        elif isinstance(item, tuple) or (output and not waiting):
            return None
        elif wants_operand and item in (*OPENERS, "-"):
            waiting.append(NEGATION if item == "-" else item)
        elif wants_operand or item in OPENERS:
            return None
        else:
            while waiting[-1] not in OPENERS and (item in CLOSERS or goes_first(waiting[-1], item)):
                output.append(waiting.pop())
            if item in CLOSERS:
                waiting.pop()
            else:
                waiting.append(item)
                wants_operand = True
    return None if waiting else tuple(output)


def as_tree(tokens: Sequence[str], *, is_prefix: bool = False) -> Tree | None:
    """None if the tokens are no postfix form, or no prefix form."""
    operands: list[Tree] = []
    direction = -1 if is_prefix else 1
    for token in tokens[::direction]:
        if (cut := len(operands) - arity(token)) < 0:
            return None
        operands[cut:] = [Tree(token, tuple(operands[cut:][::direction]) or None)]
    return operands[0] if len(operands) == 1 else None


def values(tree: Tree) -> list[Fraction]:
    """Of each node, in postorder. Raises ArithmeticError for a division by zero or a fractional exponent."""
    found: list[Fraction] = []
    operands: list[Fraction] = []
    for node in tree.postorder():
        if node.children is None:
            value = Fraction(node.symbol)
        elif node.symbol == NEGATION:
            value = -operands.pop()
        else:
            right = operands.pop()
            value = _OPERATIONS[OPERATORS[node.symbol]](operands.pop(), right)
        if max(abs(value.numerator), value.denominator) >= 10**MAX_DIGITS:
            raise LimitExceeded("digits", MAX_DIGITS)
        operands.append(value)
        found.append(value)
    return found


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator != 1:
        raise ArithmeticError
    if abs(exponent) > 4 * MAX_DIGITS and abs(base) not in (0, 1):
        raise LimitExceeded("digits", MAX_DIGITS)
    return base**exponent.numerator


_OPERATIONS: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": add,
    "-": sub,
    "*": mul,
    "/": truediv,
    "^": _power,
}
