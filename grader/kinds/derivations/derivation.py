"""A leftmost or rightmost derivation of a sentence. Any one counts, and each step is a unit."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.derivations.derivations import Deriver, Order, opposite, tree_of
from grader.engine.grammars.grammar import Production
from grader.engine.grammars.trees import Form
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.options import Option
from grader.framework.own_work import Earlier
from grader.framework.protocol import Reference
from grader.framework.topics import SKIPPED_STEPS, UNFINISHED, UNKNOWN_RULE
from grader.framework.widgets import TextBox
from grader.framework.worked import Step
from grader.kinds.derivations.shared.form_lists import FormStep, check_steps, steps_between
from grader.kinds.derivations.shared.rule_lists import compare_rules, with_rule_zero
from grader.kinds.derivations.shared.sentence import SENTENCE, AboutSentence, restored_rules
from grader.kinds.derivations.shared.wording import NO_SUCH_RULE, NOTHING_TO_EXPAND
from grader.kinds.derivations.shared.worked_steps import derivation_table
from grader.messages import ByValue, Message, Template
from grader.notation.answers.derivations import DerivationReader, write_form
from grader.notation.answers.strings import MAX_SYMBOLS
from grader.notation.errors import InputError, Place, input_error
from grader.notation.fields import Fields
from grader.notation.lines import numbered_lines
from grader.notation.printing import write_rule, write_symbols
from grader.notation.text import EPSILON

_ORDER = Option(
    "order",
    Message("derivation.option-order", "Order"),
    control="choice",
    choices={
        "leftmost": Message("derivation.choice-leftmost", "Leftmost"),
        "rightmost": Message("derivation.choice-rightmost", "Rightmost"),
    },
    default=("leftmost",),
)


class DerivationOfString(AboutSentence):
    title = Message("derivation.title", "Derivation")
    summary = Message("derivation.summary", "derive a string, leftmost or rightmost")
    position = 1
    options = (SENTENCE, _ORDER)
    topics = {
        "misconception-other-order": Message(
            "topic.other-order", "Confusing leftmost and rightmost derivations"
        ),
        "misconception-backwards": Message("topic.backwards", "Writing a derivation backwards"),
        "no-such-rule": UNKNOWN_RULE,
        "out-of-order": Message(
            "topic.derivation-out-of-order",
            "This step applies …, but not to the … nonterminal of …, which is …",
        ),
        "other-head": Message("topic.derivation-other-head", "… is not a rule of …, the … nonterminal of …"),
        "skipped-steps": SKIPPED_STEPS,
        "unfinished": UNFINISHED,
    }
    wording = {
        "no-step": Wording(Template("derivation.no-step", "No rule turns `{before}` into `{after}`.")),
        "skipped-steps": Wording(
            Template(
                "derivation.skipped-steps",
                "From `{before}` to `{after}` is more than one step. Apply one rule at a time.",
            )
        ),
        "out-of-order": Wording(
            ByValue(
                "order",
                {
                    "leftmost": Template(
                        "derivation.not-leftmost",
                        "This step applies `{rule}`, but not to the leftmost nonterminal of `{before}`, "
                        "which is `{due}`.",
                    ),
                    "rightmost": Template(
                        "derivation.not-rightmost",
                        "This step applies `{rule}`, but not to the rightmost nonterminal of `{before}`, "
                        "which is `{due}`.",
                    ),
                },
            )
        ),
        "wrong-turn": Wording(
            Template(
                "derivation.wrong-turn-hint",
                "After `{rule}`, the string can no longer be derived from `{after}`.",
            ),
            Template(
                "derivation.wrong-turn",
                "After `{rule}`, the string can no longer be derived from `{after}`. "
                "Apply `{better}` to `{before}`.",
            ),
        ),
        "no-such-rule": Wording(NO_SUCH_RULE),
        "after-the-end": Wording(NOTHING_TO_EXPAND),
        "other-head": Wording(
            ByValue(
                "order",
                {
                    "leftmost": Template(
                        "derivation.other-head-leftmost",
                        "`{rule}` is not a rule of `{due}`, the leftmost nonterminal of `{before}`.",
                    ),
                    "rightmost": Template(
                        "derivation.other-head-rightmost",
                        "`{rule}` is not a rule of `{due}`, the rightmost nonterminal of `{before}`.",
                    ),
                },
            )
        ),
        "detour": Wording(
            Template(
                "derivation.detour",
                "From here on the forms are far longer than the string, and the rules do not derive it.",
            )
        ),
        "unfinished": Wording(
            Template("derivation.unfinished", "The derivation ends in `{last}`, which is not the string.")
        ),
        "more-steps": Wording(
            Template("derivation.more-steps", "Further steps are wrong or missing: {count}.")
        ),
        "misconception-other-order": Wording(
            ByValue(
                "order",
                {
                    "leftmost": Template(
                        "derivation.other-order-leftmost",
                        "This is a rightmost derivation. "
                        "A leftmost one expands the leftmost nonterminal in every step.",
                    ),
                    "rightmost": Template(
                        "derivation.other-order-rightmost",
                        "This is a leftmost derivation. "
                        "A rightmost one expands the rightmost nonterminal in every step.",
                    ),
                },
            )
        ),
        "misconception-backwards": Wording(
            Template(
                "derivation.backwards",
                "This runs backwards, as the reductions of a parser do. A derivation begins with `{start}`.",
            )
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.order: Order = _ORDER.chosen(options)

    @cached_property
    def _deriver(self) -> Deriver:
        return Deriver(self.analysis.grammar, self.order)

    @property
    def question(self) -> Message:
        if self.order == "leftmost":
            return Message("derivation.question-leftmost", "Give a leftmost derivation of the string.")
        return Message("derivation.question-rightmost", "Give a rightmost derivation of the string.")

    @property
    def widget(self) -> TextBox:
        return TextBox(
            help=Message(
                "derivation.help",
                "Join the sentential forms with `⇒` or `=>`, as in `S ⇒ a S b ⇒ a b`, or put one on "
                "each line. Or list the numbers of the rules in the order that you apply them: `1, 2`.",
            ),
            keys=("⇒", EPSILON),
        )

    def place_name(self, place: Place) -> Message:
        return Message("place.step", "Step {step}", step=place.row)

    def reference(self) -> Reference:
        reference = self.reference_in(self.order)
        if max(map(len, self._deriver.replay(restored_rules(reference["rules"])))) > MAX_SYMBOLS:
            raise input_error(
                "derivation.form-too-long",
                "A sentential form is over the limit of {limit} symbols. Shorten the string.",
                limit=MAX_SYMBOLS,
            )
        return reference

    def solution(self, reference: Reference) -> str:
        forms = self._deriver.replay(restored_rules(reference["rules"]))
        joint = "\n" if any("⇒" in symbol for symbol in self.analysis.grammar.symbols) else "\n⇒ "
        return joint.join(write_form(form, self.alphabet) for form in forms) + "\n"

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        lines = numbered_lines(answer)
        if not lines:
            return self.unanswered(reference)
        reader = DerivationReader(self.analysis.grammar, self.alphabet)
        if (numbered := reader.numbered_rules(lines)) is not None:
            return self._grade_rules(numbered, reference)
        # "S -> a S b" on each line may be a rule, or the next form. The better reading counts.
        rules = reader.written_rules(lines)
        outcomes = [self._grade_rules(rules, reference)] if rules else []
        try:
            outcomes.insert(0, self._grade_forms(reader.forms(lines), reference))
        except InputError:
            if not outcomes:
                raise
        return max(outcomes, key=lambda outcome: outcome.score)

    def _grade_forms(self, written: list[Form], reference: Reference) -> Outcome:
        deriver, expected = self._deriver, restored_rules(reference["rules"])
        forms = written if written[:1] == [deriver.start] else [deriver.start, *written]
        if self._is_derivation(forms, deriver):
            return self._outcome(len(expected), len(expected), [], reference)
        if written[:1] == [self.sentence] and self._is_derivation(written[::-1], deriver):
            return self._outcome(0, len(expected), [self._backwards], reference)
        steps, missing, surplus, better = check_steps(deriver, forms, self.sentence, expected)
        findings = [
            self._finding(step.verdict, number, step, better)
            for number, step in enumerate(steps, 1)
            if step.verdict != "right"
        ]
        is_off = forms[-1] != self.sentence
        lost = max(len(findings) + missing, 1) if len(findings) < len(steps) else len(expected)
        if is_off and (missing or surplus or not findings):
            findings.append(Finding("unfinished", Place(), {"last": write_symbols(forms[-1])}))
        elif missing and all(step.verdict != "skipped-steps" for step in steps):
            findings.append(Finding("more-steps", Place(), {"count": str(missing)}))
        if self._is_derivation(forms, Deriver(deriver.grammar, opposite(self.order))):
            findings = [self._other_order]
        return self._outcome(max(0, len(expected) - lost), len(expected) + surplus, findings, reference)

    def _is_derivation(self, forms: Sequence[Form], deriver: Deriver) -> bool:
        has_ends = (forms[0], forms[-1]) == (deriver.start, self.sentence)
        return has_ends and all(step.verdict == "right" for step in steps_between(deriver, forms))

    def _grade_rules(self, written: list[Production], reference: Reference) -> Outcome:
        deriver, expected = self._deriver, restored_rules(reference["rules"])
        rules = with_rule_zero(written, deriver.grammar)
        if deriver.derives(rules, self.sentence):
            return self._outcome(len(expected), len(expected), [], reference)
        lost, total, forms, sound, sequel = compare_rules(deriver, rules, self.sentence, expected)
        if Deriver(deriver.grammar, opposite(self.order)).derives(rules, self.sentence):
            findings = [self._other_order]
        elif deriver.derives(with_rule_zero(written[::-1], deriver.grammar), self.sentence):
            findings = [self._backwards]
        elif sound == len(rules):
            findings = [Finding("unfinished", Place(), {"last": write_symbols(forms[-1])})]
        else:
            is_applied = sound + 1 < len(forms)
            step = FormStep("wrong-turn", forms[sound], forms[sound + is_applied], rules[sound])
            code = step.verdict if is_applied else self._why_not_applied(rules[sound], step.before)
            findings = [self._finding(code, sound + 1, step, sequel[0] if sequel else None)]
            findings += [Finding("more-steps", Place(), {"count": str(lost - 1)})] * (lost > 1)
        return self._outcome(total - lost, total, findings, reference)

    def _why_not_applied(self, rule: Production, form: Form) -> str:
        if rule not in self._deriver.rules:
            return "no-such-rule"
        if not (positions := self._deriver.open_positions(form)):
            return "after-the-end"
        return "detour" if form[positions[0]] == rule.head else "other-head"

    def _finding(self, code: str, number: int, step: FormStep, better: Production | None) -> Finding:
        params = {
            "before": write_symbols(step.before),
            "after": write_symbols(step.after),
            "order": self.order,
        }
        if step.rule:
            params["rule"] = write_rule(step.rule)
        if positions := self._deriver.open_positions(step.before):
            params["due"] = step.before[positions[0]]
        if code == "wrong-turn" and better:
            params["better"] = write_rule(better)
        return Finding(code, Place(str(number)), params)

    @property
    def _other_order(self) -> Finding:
        return Finding(
            "misconception-other-order", Place(), {"order": self.order, "other": opposite(self.order)}
        )

    @property
    def _backwards(self) -> Finding:
        return Finding("misconception-backwards", Place(), {"start": self.analysis.grammar.start})

    def _outcome(self, agreed: int, total: int, findings: list[Finding], reference: Reference) -> Outcome:
        return Outcome(agreed, total, findings, [], self.solution(reference))

    def worked(self, reference: Reference) -> Iterator[Step]:
        rules = restored_rules(reference["rules"])
        yield Step(
            Message(
                "derivation.worked-tree",
                "First find a parse tree of `{string}`. It tells which rule each nonterminal needs.",
                string=write_symbols(self.sentence),
            ),
            tree_of(self.analysis.grammar, rules, self.order),
        )
        walk = (
            Message(
                "derivation.worked-leftmost",
                "Then walk down from the root, always expanding the leftmost nonterminal by the rule "
                "at its node.",
            )
            if self.order == "leftmost"
            else Message(
                "derivation.worked-rightmost",
                "Then walk down from the root, always expanding the rightmost nonterminal by the rule "
                "at its node.",
            )
        )
        yield Step(walk, derivation_table(self._deriver, rules))


KIND = DerivationOfString
