"""Checks a derivation that is written as sentential forms, each step against the student's own form before it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import Literal, NamedTuple

from grader.engine.derivations.derivations import Deriver, rules_between
from grader.engine.grammars.grammar import Production
from grader.engine.grammars.trees import Form

_MAX_JUMPS_PARSED = 8


class Move(NamedTuple):
    verdict: Literal["right", "out-of-order", "wrong-turn", "skipped-steps", "no-step"]
    before: Form
    after: Form
    rule: Production | None = None


class Review(NamedTuple):
    moves: Sequence[Move]
    missing: int  # steps that are lacking, beyond those that a wrong step stands for
    surplus: int  # steps after a wrong turn that make the derivation longer than a right one
    better: Production | None  # what could be done at the wrong turn


def read_moves(deriver: Deriver, forms: Sequence[Form]) -> list[Move]:
    moves = []
    for before, after in pairwise(forms):
        rule, is_in_order = deriver.step_between(before, after) or (None, False)
        moves.append(
            Move("right" if is_in_order else "out-of-order" if rule else "no-step", before, after, rule)
        )
    return moves


def _resumed(deriver: Deriver, slip: Move, after: Form) -> Move | None:
    """The move that leads to `after`, had the slip been a right step, or been left out."""
    for meant in (*(form for _, form in deriver.expansions(slip.before)), slip.before):
        if (step := deriver.step_between(meant, after)) and step[1]:
            return Move("right", meant, after, step[0])
    return None


def review(
    deriver: Deriver, forms: Sequence[Form], sentence: Form, reference: Sequence[Production]
) -> Review:
    """What is missing is measured against the nearer of the reference and the student's own tree, completed."""
    moves = read_moves(deriver, forms)
    opening = len(list(takewhile(lambda move: move.rule, moves)))
    sound, sequel = deriver.last_on_track(forms[: opening + 1], sentence)
    if sound < opening:
        moves[sound] = moves[sound]._replace(verdict="wrong-turn")
    # A miscopied form spoils the step to it and the step from it. Only the first of these is wrong.
    for position in range(1, len(moves)):
        slip, move = moves[position - 1 : position + 1]
        if "right" not in (slip.verdict, move.verdict) and (resumed := _resumed(deriver, slip, move.after)):
            moves[position] = resumed
    for position in [position for position, move in enumerate(moves) if not move.rule][:_MAX_JUMPS_PARSED]:
        if _bridge(deriver, moves[position].before, moves[position].after, sentence):
            moves[position] = moves[position]._replace(verdict="skipped-steps")

    used = Counter(move.rule for move in moves if move.rule and move.verdict != "wrong-turn")
    models = [reference, [*_rules(moves[:sound]), *sequel]]
    if forms[-1] == sentence:
        ending = list(takewhile(lambda move: move.verdict in ("right", "out-of-order"), moves[:sound:-1]))[
            ::-1
        ]
        if ending and (gap := _bridge(deriver, forms[sound], ending[0].before, sentence)):
            models.append([*_rules(moves[:sound]), *gap, *_rules(ending)])
    lacking, length = min(((Counter(model) - used).total(), len(model)) for model in models)
    verdicts = Counter(move.verdict for move in moves)
    excused = verdicts["no-step"] + verdicts["wrong-turn"] + 2 * verdicts["skipped-steps"]
    surplus = max(0, len(moves) - length - verdicts["no-step"]) if forms[-1] != sentence else 0
    return Review(moves, max(0, lacking - excused), surplus, sequel[0] if sequel else None)


def _rules(moves: Sequence[Move]) -> Iterator[Production]:
    return (move.rule for move in moves if move.rule)


def _bridge(deriver: Deriver, before: Form, after: Form, sentence: Form) -> list[Production] | None:
    if before == after or max(len(before), len(after)) > len(sentence) + 10:
        return None
    return rules_between(deriver.grammar, before, after, deriver.order)
