"""Whether a sentence is a proper prefix of another. That is undecidable, so the answer may be "not known"."""

from collections.abc import Iterable
from itertools import islice
from typing import Literal, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import PRESETS
from grader.engine.grammars.grammar import Grammar, Symbol
from grader.engine.grammars.pruning import useful_part
from grader.engine.grammars.sentences import sentences_by_length
from grader.engine.grammars.trees import Form
from grader.engine.languages.regular import not_right_linear
from grader.engine.limits import LimitExceeded

MAX_LENGTH = 40
EFFORT = 300_000
MAX_PAIRS = 200_000

Proof = Literal["finite", "right-linear", "lr0"]


class Prefixes(NamedTuple):
    """With neither a pair nor a proof, nothing is known beyond the length `checked`."""

    pair: tuple[Form, Form] | None = None
    proof: Proof | None = None
    checked: int = 0


def settle_prefixes(written: Grammar) -> Prefixes:
    grammar = useful_part(written)
    if grammar is None:
        return Prefixes(proof="finite")
    shorter: set[Form] = set()
    lengths: list[int] = []
    checked, longest = 0, _longest_sentence(grammar)
    for checked, sentences in enumerate(islice(sentences_by_length(grammar, EFFORT), MAX_LENGTH + 1)):
        for sentence in sorted(sentences):
            if prefixes := [sentence[:length] for length in lengths if sentence[:length] in shorter]:
                return Prefixes((prefixes[0], sentence))
        if checked == longest:
            return Prefixes(proof="finite", checked=checked)
        shorter |= sentences
        lengths += [checked] * bool(sentences)
    if not not_right_linear(grammar):
        pair = _right_linear_pair(grammar)
        return Prefixes(pair, None if pair else "right-linear", checked)
    # Such a parser accepts a sentence without looking ahead, so it can accept no longer one.
    return Prefixes(None, "lr0" if Analysis(grammar, PRESETS["strict"]).is_in("lr0") else None, checked)


def _longest_sentence(grammar: Grammar) -> int | None:
    """None if the language is infinite. Otherwise no tree needs a nonterminal twice on a path."""
    longest = dict.fromkeys(grammar.terminals, 1)
    for _ in range(len(grammar.nonterminals) + 1):
        before = dict(longest)
        for rule in grammar.rules:
            if all(symbol in before for symbol in rule.body):
                longest[rule.head] = max(longest.get(rule.head, 0), sum(map(before.__getitem__, rule.body)))
        if longest == before:
            return longest[grammar.start]
    return None


def _right_linear_pair(grammar: Grammar) -> tuple[Form, Form] | None:
    """Follows two derivations over the same string, until one has ended and the other has more to read. A state
    is what a derivation has left: terminals, and at most one nonterminal after them."""

    def expanded(state: Form) -> Iterable[Form]:
        return (rule.body for rule in grammar.rules_of.get(state[0], ())) if state else ()

    start = (grammar.start,)
    read: dict[tuple[Form, Form], Form] = {(start, start): ()}
    pending = list(read)
    for pair in pending:
        first, second = pair
        if not first and second and second[0] not in grammar.rules_of:
            return read[pair], read[pair] + _completion(grammar, second)
        moves: list[tuple[Form, Form, Form]] = [(body, second, ()) for body in expanded(first)]
        moves = moves or [(first, body, ()) for body in expanded(second)]
        if not moves and first and first[:1] == second[:1]:
            moves = [(first[1:], second[1:], first[:1])]
        for left, right, symbols in moves:
            if (left, right) not in read:
                read[left, right] = read[pair] + symbols
                pending.append((left, right))
        if len(read) > MAX_PAIRS:
            raise LimitExceeded("pairs of states", MAX_PAIRS)
    return None


def _completion(grammar: Grammar, state: Form) -> Form:
    strings: dict[Symbol, Form] = {terminal: (terminal,) for terminal in grammar.terminals}
    while state[-1] not in strings:
        for rule in grammar.rules:
            if rule.head not in strings and all(symbol in strings for symbol in rule.body):
                strings[rule.head] = tuple(terminal for symbol in rule.body for terminal in strings[symbol])
    return state[:-1] + strings[state[-1]]
