"""Items of a new grammar whose closure and goto are about as much work as a model's."""

from collections.abc import Sequence

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Symbol
from grader.engine.item_sets.closures import Closures, LRItem, gathered
from grader.framework.variation import Drawing

_SAMPLES = 30


def items_like(model: Analysis, model_items: Sequence[LRItem], drawing: Drawing) -> list[LRItem]:
    """Items like the model's that stand together in a state of the variant's automaton."""
    variant, random = drawing.analysis, drawing.random
    automaton = variant.unsettled_table("lr0").automaton
    wanted, given = _size(model, model_items), gathered(model_items)
    has_start = any(core == (0, 0) for core in given)
    candidates = []
    for _ in range(_SAMPLES):
        state = 0 if has_start else random.randrange(1, len(automaton.kernels))
        kernel = random.sample(automaton.kernels[state], len(automaton.kernels[state]))
        chosen = [*kernel, *automaton.closure(state)[len(kernel) :]][: len(given)]
        items = []
        for item, lookaheads in zip(chosen, given.values(), strict=False):
            rule = automaton.items.rule[item]
            follow = variant.sets.follow.get(rule.head)
            members = list(variant.terminals.members(follow)) if follow else [variant.terminals.end]
            drawn = random.sample(members, min(len(lookaheads), len(members))) or [""]
            items += [LRItem(rule.number, automaton.items.dot[item], lookahead) for lookahead in drawn]
        candidates.append(items)
    return min(candidates, key=lambda items: abs(_size(variant, items) - wanted))


def symbols_like(
    model: Analysis, wanted: Sequence[LRItem], variant: Analysis, items: Sequence[LRItem]
) -> list[Symbol]:
    """Symbols for goto, the best first. They lead nowhere only if the model's kernel, `wanted`, is empty."""
    closures = Closures(variant)
    moves = closures.moves(closures.closure(items))
    symbols = variant.grammar.nonterminals + variant.grammar.terminals
    size = _size(model, wanted)
    return sorted(
        (symbol for symbol in symbols if (symbol in moves) == bool(wanted)),
        key=lambda symbol: abs(_size(variant, moves.get(symbol, [])) - size),
    )


def _size(analysis: Analysis, kernel: Sequence[LRItem]) -> int:
    return len(gathered(Closures(analysis).closure(kernel)))
