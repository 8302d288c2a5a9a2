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
from grader.framework.worked import Step, say
from grader.kinds.derivations.shared.form_lists import Move, read_moves, review
from grader.kinds.derivations.shared.rule_lists import compare_rules
from grader.kinds.derivations.shared.sentence import SENTENCE, AboutSentence, restored_rules
from grader.kinds.derivations.shared.tree_checks import write_production
from grader.kinds.derivations.shared.worked_steps import derivation_table
from grader.messages import Message
from grader.notation.answers.derivations import DerivationReader, write_form
from grader.notation.answers.strings import MAX_SYMBOLS
from grader.notation.errors import InputError, Place
from grader.notation.fields import Fields
from grader.notation.lines import numbered_lines
from grader.notation.printing import write_symbols
from grader.notation.text import EPSILON

_WRONG_TURN = "After `{rule}`, the string can no longer be derived from `{after}`."
_UNFINISHED = "The derivation ends in `{last}`, which is not the string."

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


class Derivation(AboutSentence):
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
        "skipped-steps": SKIPPED_STEPS,
        "unfinished": UNFINISHED,
    }
    wording = {
        "no-step": Wording("No rule turns `{before}` into `{after}`."),
        "skipped-steps": Wording(
            "From `{before}` to `{after}` is more than one step. Apply one rule at a time."
        ),
        "out-of-order": Wording(
            "This step applies `{rule}`, but not to the {order} nonterminal of `{before}`, which is `{due}`."
        ),
        "wrong-turn": Wording(_WRONG_TURN, _WRONG_TURN + " Apply `{better}` to `{before}`."),
        "no-such-rule": Wording("The grammar has no rule `{rule}`."),
        "after-the-end": Wording("`{before}` has no nonterminal left to apply `{rule}` to."),
        "other-head": Wording("`{rule}` is not a rule of `{due}`, the {order} nonterminal of `{before}`."),
        "detour": Wording(
            "From here on the forms are far longer than the string, and the rules do not derive it."
        ),
        "unfinished": Wording(_UNFINISHED),
        "more-steps": Wording("Further steps are wrong or missing: {count}."),
        "misconception-other-order": Wording(
            "This is a {other} derivation. A {order} one expands the {order} nonterminal in every step."
        ),
        "misconception-backwards": Wording(
            "This runs backwards, as the reductions of a parser do. A derivation begins with `{start}`."
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.order: Order = _ORDER.chosen(options)

    @cached_property
    def _deriver(self) -> Deriver:
        return Deriver(self.analysis.grammar, self.order)

    @property
    def question(self) -> str:
        return f"Give a {self.order} derivation of the string."

    @property
    def widget(self) -> TextBox:
        return TextBox(
            help="Join the sentential forms with `⇒` or `=>`, as in `S ⇒ a S b ⇒ a b`, or put one on each line. "
            "Or list the numbers of the rules in the order that you apply them: `1, 2`.",
            keys=("⇒", EPSILON),
        )

    def place_name(self, place: Place) -> str:
        return f"Step {place.row}"

    def reference(self) -> Reference:
        reference = self.reference_in(self.order)
        if max(map(len, self._deriver.replay(restored_rules(reference["rules"])))) > MAX_SYMBOLS:
            raise InputError(
                f"A sentential form is over the limit of {MAX_SYMBOLS} symbols. Shorten the string."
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
        moves, missing, surplus, better = review(deriver, forms, self.sentence, expected)
        findings = [
            self._finding(move.verdict, number, move, better)
            for number, move in enumerate(moves, 1)
            if move.verdict != "right"
        ]
        is_off = forms[-1] != self.sentence
        lost = max(len(findings) + missing, 1) if len(findings) < len(moves) else len(expected)
        if is_off and (missing or surplus or not findings):
            findings.append(Finding("unfinished", Place(), {"last": write_symbols(forms[-1])}))
        elif missing and all(move.verdict != "skipped-steps" for move in moves):
            findings.append(Finding("more-steps", Place(), {"count": str(missing)}))
        if self._is_derivation(forms, Deriver(deriver.grammar, opposite(self.order))):
            findings = [self._other_order]
        return self._outcome(max(0, len(expected) - lost), len(expected) + surplus, findings, reference)

    def _is_derivation(self, forms: Sequence[Form], deriver: Deriver) -> bool:
        has_ends = (forms[0], forms[-1]) == (deriver.start, self.sentence)
        return has_ends and all(move.verdict == "right" for move in read_moves(deriver, forms))

    def _grade_rules(self, written: list[Production], reference: Reference) -> Outcome:
        deriver, expected = self._deriver, restored_rules(reference["rules"])
        rules = self._with_rule_zero(written)
        if deriver.derives(rules, self.sentence):
            return self._outcome(len(expected), len(expected), [], reference)
        lost, total, forms, sound, sequel = compare_rules(deriver, rules, self.sentence, expected)
        if Deriver(deriver.grammar, opposite(self.order)).derives(rules, self.sentence):
            findings = [self._other_order]
        elif deriver.derives(self._with_rule_zero(written[::-1]), self.sentence):
            findings = [self._backwards]
        elif sound == len(rules):
            findings = [Finding("unfinished", Place(), {"last": write_symbols(forms[-1])})]
        else:
            is_applied = sound + 1 < len(forms)
            move = Move("wrong-turn", forms[sound], forms[sound + is_applied], rules[sound])
            code = move.verdict if is_applied else self._why_not_applied(rules[sound], move.before)
            findings = [self._finding(code, sound + 1, move, sequel[0] if sequel else None)]
            findings += [Finding("more-steps", Place(), {"count": str(lost - 1)})] * (lost > 1)
        return self._outcome(total - lost, total, findings, reference)

    def _with_rule_zero(self, rules: list[Production]) -> list[Production]:
        """It may be left out, where the grammar has one."""
        first = next(iter(self._deriver.rules))
        return [first, *rules] if self.analysis.grammar.is_augmented and rules[:1] != [first] else rules

    def _why_not_applied(self, rule: Production, form: Form) -> str:
        if rule not in self._deriver.rules:
            return "no-such-rule"
        if not (positions := self._deriver.open_positions(form)):
            return "after-the-end"
        return "detour" if form[positions[0]] == rule.head else "other-head"

    def _finding(self, code: str, number: int, move: Move, better: Production | None) -> Finding:
        params = {
            "before": write_symbols(move.before),
            "after": write_symbols(move.after),
            "order": self.order,
        }
        if move.rule:
            params["rule"] = write_production(move.rule)
        if positions := self._deriver.open_positions(move.before):
            params["due"] = move.before[positions[0]]
        if code == "wrong-turn" and better:
            params["better"] = write_production(better)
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
        yield say(
            "First find a parse tree of `{string}`. It tells which rule each nonterminal needs.",
            tree_of(self.analysis.grammar, rules, self.order),
            string=write_symbols(self.sentence),
        )
        yield say(
            "Then walk down from the root, always expanding the {order} nonterminal by the rule at its node.",
            derivation_table(self._deriver, rules),
            order=self.order,
        )


KIND = Derivation
