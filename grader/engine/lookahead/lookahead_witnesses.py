"""Derivations that show why a string is in FIRST_k or FOLLOW_k."""

from collections.abc import Iterable

from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.grammars.trees import Form
from grader.engine.grammars.witnesses import Derivation, beginning_with, followed_by, vanishing
from grader.engine.lookahead.lookaheads import Budget, FollowReason, Lookahead, LookaheadSets

_Goal = tuple[Symbol, Lookahead]  # a symbol, and the member of its FIRST set that it is to yield


def first_witness(sets: LookaheadSets, symbols: Form, member: Lookahead) -> Derivation:
    """α ⇒* w β, where β is empty if w is shorter than k."""
    if sets.k == 1 and len(symbols) == 1 and symbols[0] in sets.first:
        plain = sets.analysis.sets
        return beginning_with(plain, symbols[0], member[0]) if member else vanishing(plain, symbols[0])
    deriver = _Deriver(sets, symbols)
    deriver.spell_out(0, zip(symbols, sets.first_of(symbols, Budget())[member], strict=False))
    return deriver.derivation


def rule_witness(sets: LookaheadSets, rule: Rule, member: Lookahead) -> Derivation:
    """As `first_witness` for the head, starting with `rule`."""
    if sets.k == 1:
        plain = sets.analysis.sets
        return (
            beginning_with(plain, rule.head, member[0], rule) if member else vanishing(plain, rule.head, rule)
        )
    deriver = _Deriver(sets, (rule.head,))
    deriver.replace(0, rule.body)
    deriver.spell_out(0, zip(rule.body, sets.first_of(rule.body, Budget())[member], strict=False))
    return deriver.derivation


def follow_witness(sets: LookaheadSets, nonterminal: Symbol, member: Lookahead) -> Derivation:
    """B ⇒* α A w β; where w ends in the end marker, S ⇒* α A w without it."""
    if sets.k == 1:
        return followed_by(sets.analysis.sets, nonterminal, member[0])
    chain: list[FollowReason] = []  # from the use of the nonterminal outwards
    goals: list[_Goal] = []
    top, reason, length = nonterminal, sets.follow_reasons[nonterminal][member], 0
    while reason and length < sets.k:
        chain.append(reason)
        goals += zip(reason.rule.body[reason.position + 1 :], reason.parts, strict=False)
        top, length = reason.rule.head, length + sum(map(len, reason.parts))
        reason = None if reason.inherited is None else sets.follow_reasons[top][reason.inherited]
    deriver, position = _Deriver(sets, (top,)), 0
    for link in reversed(chain):
        deriver.replace(position, link.rule.body)
        position += link.position
    deriver.spell_out(position + 1, goals)
    return deriver.derivation


class _Deriver:
    def __init__(self, sets: LookaheadSets, form: Form) -> None:
        self._sets, self._form = sets, form
        self.derivation = Derivation(" ".join(form), [])

    def replace(self, position: int, symbols: Form, *, is_direct: bool = True) -> None:
        self._form = self._form[:position] + symbols + self._form[position + 1 :]
        self.derivation.steps.append((self._form, is_direct))

    def spell_out(self, start: int, goals: Iterable[_Goal]) -> None:
        """Rewrites from `start` on, until k terminals stand there or the goals are met."""
        pending, position = list(goals)[::-1], start
        while pending and position < start + self._sets.k:
            symbol, member = pending.pop()
            if symbol not in self._sets.first:
                position += 1
            elif not member:  # in one step, since vanishing can take exponentially many
                is_direct = any(not rule.body for rule in self._sets.grammar.rules_of[symbol])
                self.replace(position, (), is_direct=is_direct)
            else:
                _, rule, parts = self._sets.first_reasons[symbol][member]
                self.replace(position, rule.body)
                pending += list(zip(rule.body, parts, strict=False))[::-1]
