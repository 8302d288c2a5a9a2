"""Checks a derivation that is written as sentential forms, each step against the student's own form before it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import Literal, NamedTuple

from grader.engine.derivations.derivations import Deriver, rules_between
from grader.engine.grammars.grammar import Production
from grader.engine.grammars.trees import Form

_MAX_JUMPS_PARSED = 8


class FormStep(NamedTuple):
    verdict: Literal["right", "out-of-order", "wrong-turn", "skipped-steps", "no-step"]
    before: Form
    after: Form
    rule: Production | None = None


class CheckedSteps(NamedTuple):
    steps: Sequence[FormStep]
    missing: int  # steps that are lacking, beyond those that a wrong step stands for
    surplus: int  # steps after a wrong turn that make the derivation longer than a right one
    better: Production | None  # what could be done at the wrong turn


def steps_between(deriver: Deriver, forms: Sequence[Form]) -> list[FormStep]:
    steps = []
    for before, after in pairwise(forms):
        rule, is_in_order = deriver.step_between(before, after) or (None, False)
        steps.append(
            FormStep("right" if is_in_order else "out-of-order" if rule else "no-step", before, after, rule)
        )
    return steps


def _resumed(deriver: Deriver, slip: FormStep, after: Form) -> FormStep | None:
    """The step that leads to `after`, had the slip been a right step, or been left out."""
    for meant in (*(form for _, form in deriver.expansions(slip.before)), slip.before):
        if (found := deriver.step_between(meant, after)) and found[1]:
            return FormStep("right", meant, after, found[0])
    return None


def check_steps(
    deriver: Deriver, forms: Sequence[Form], sentence: Form, reference: Sequence[Production]
) -> CheckedSteps:
    """Judges each step. Those missing are counted against the reference or the student's completed tree."""
    steps = steps_between(deriver, forms)
    opening = len(list(takewhile(lambda step: step.rule, steps)))
    sound, sequel = deriver.last_on_track(forms[: opening + 1], sentence)
    if sound < opening:
        steps[sound] = steps[sound]._replace(verdict="wrong-turn")
    # A miscopied form spoils the step to it and the step from it. Only the first of these is wrong.
    for position in range(1, len(steps)):
        slip, step = steps[position - 1 : position + 1]
        if "right" not in (slip.verdict, step.verdict) and (resumed := _resumed(deriver, slip, step.after)):
            steps[position] = resumed
    for position in [position for position, step in enumerate(steps) if not step.rule][:_MAX_JUMPS_PARSED]:
        if _bridge(deriver, steps[position].before, steps[position].after, sentence):
            steps[position] = steps[position]._replace(verdict="skipped-steps")

    used = Counter(step.rule for step in steps if step.rule and step.verdict != "wrong-turn")
    models = [reference, [*_rules(steps[:sound]), *sequel]]
    if forms[-1] == sentence:
        ending = list(takewhile(lambda step: step.verdict in ("right", "out-of-order"), steps[:sound:-1]))[
            ::-1
        ]
        if ending and (gap := _bridge(deriver, forms[sound], ending[0].before, sentence)):
            models.append([*_rules(steps[:sound]), *gap, *_rules(ending)])
    lacking, length = min(((Counter(model) - used).total(), len(model)) for model in models)
    verdicts = Counter(step.verdict for step in steps)
    excused = verdicts["no-step"] + verdicts["wrong-turn"] + 2 * verdicts["skipped-steps"]
    surplus = max(0, len(steps) - length - verdicts["no-step"]) if forms[-1] != sentence else 0
    return CheckedSteps(steps, max(0, lacking - excused), surplus, sequel[0] if sequel else None)


def _rules(steps: Sequence[FormStep]) -> Iterator[Production]:
    return (step.rule for step in steps if step.rule)


def _bridge(deriver: Deriver, before: Form, after: Form, sentence: Form) -> list[Production] | None:
    if before == after or max(len(before), len(after)) > len(sentence) + 10:
        return None
    return rules_between(deriver.grammar, before, after, deriver.order)
