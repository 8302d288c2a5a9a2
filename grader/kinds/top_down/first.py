"""FIRST_k of each nonterminal, or of given strings of symbols."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.grammars.trees import Form
from grader.engine.lookahead.lookahead_witnesses import first_witness
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets
from grader.framework.findings import Outcome, Wording
from grader.framework.options import Option
from grader.framework.own_work import NOTHING_EARLIER, Earlier, OwnFirst
from grader.framework.protocol import Reference
from grader.framework.worked import Step
from grader.kinds.top_down.shared.lookahead_kind import K_OPTION
from grader.kinds.top_down.shared.misconceptions import NULLABLE, NULLABLE_TOPIC
from grader.kinds.top_down.shared.symbol_sets import SetsBySubject, SymbolSets, set_topics
from grader.kinds.top_down.shared.worked_steps import LookaheadSteps
from grader.messages import Message, Template
from grader.notation.alphabet import Alphabet
from grader.notation.answers.sets import read_string_lines
from grader.notation.answers.strings import strings_option
from grader.notation.fields import Fields
from grader.notation.printing import write_derivation
from grader.notation.tables.labelled import Reply

MAX_STRINGS = 50

_MISSING = Template(
    "first.missing-hint",
    "Something is missing. Try each way to rewrite `{nonterminal}`, and look past symbols that can vanish.",
)


class First(SymbolSets):
    title = Message("first.title", "FIRST sets")
    summary = Message("first.summary", "of each nonterminal, or of given strings")
    position = 1
    options = (
        K_OPTION,
        Option(
            "strings",
            Message("first.option-strings", "Strings"),
            Message(
                "first.help-strings",
                "Optional, one on each line. They are asked in place of the nonterminals.",
            ),
            control="lines",
            varies="symbols",
        ),
    )
    topics = {**set_topics("FIRST"), NULLABLE: NULLABLE_TOPIC}
    function = "FIRST"
    reaches_end = False
    wording = {
        "missing-member": Wording(
            _MISSING,
            Template(
                "first.missing-member",
                "`{member}` is missing. `{nonterminal}` can begin with it, as in `{derivation}`.",
            ),
        ),
        "missing-short-member": Wording(
            _MISSING,
            Template(
                "first.missing-short-member",
                "`{member}` is missing. `{nonterminal}` derives just that, as in `{derivation}`.",
            ),
        ),
        "missing-epsilon": Wording(
            _MISSING,
            Template(
                "first.missing-epsilon", "`ε` is missing. `{nonterminal}` can vanish, as in `{derivation}`."
            ),
        ),
        "extra-member": Wording(
            Template(
                "first.extra-member",
                "`{member}` does not belong: nothing derived from `{nonterminal}` begins with it.",
            )
        ),
        "extra-short-member": Wording(
            Template(
                "first.extra-short-member",
                "`{member}` does not belong: "
                "a short member is a whole string, and `{nonterminal}` does not derive it.",
            )
        ),
        "extra-epsilon": Wording(
            Template(
                "first.extra-epsilon",
                "`ε` does not belong: each rule of `{nonterminal}` has a symbol that cannot vanish.",
            )
        ),
        "extra-epsilon-of-string": Wording(
            Template(
                "first.extra-epsilon-of-string",
                "`ε` does not belong: `{nonterminal}` has a symbol that cannot vanish.",
            )
        ),
        "extra-end": Wording(
            Template(
                "first.extra-end",
                "`{member}` does not belong: the end marker is in no rule, so nothing derives it.",
            )
        ),
        "extra-nonterminal": Wording(
            Template("first.extra-nonterminal", "`{member}` does not belong: FIRST holds no nonterminals.")
        ),
        "extra-too-long": Wording(
            Template(
                "first.extra-too-long",
                "`{member}` does not belong: a member has at most {k} terminal.",
                "`{member}` does not belong: a member has at most {k} terminals.",
            )
        ),
        NULLABLE: Wording(
            Template(
                "first.stops-at-nullable",
                "You seem to stop at a symbol that can vanish. Look past it: "
                "what comes next can begin the string too, and `ε` belongs only if every symbol can vanish.",
            )
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        strings = [] if options.get("strings") is None else strings_option(options, "strings", self.alphabet)
        if len(strings) > MAX_STRINGS:
            raise options.error(
                "strings",
                Message(
                    "first.too-many-strings",
                    "The part is over the limit of {limit} strings.",
                    limit=MAX_STRINGS,
                ),
            )
        self._strings: dict[str, Form] = {self.notation.spell(string): string for string in strings}

    @cached_property
    def alphabet(self) -> Alphabet:
        return Alphabet(self.analysis, reaches_end=self.reaches_end)

    @property
    def subjects(self) -> Collection[str]:
        return self._strings or super().subjects

    @property
    def question(self) -> Message:
        if not self._strings:
            return super().question
        return Message("first.question-strings", "Give {name} of each of these strings.", name=self.name)

    def read_lines(self, answer: str) -> dict[str, Reply]:
        if self._strings:
            return read_string_lines(answer, self.function, self.k, self._strings)
        return super().read_lines(answer)

    def reference(self) -> Reference:
        if self._strings:
            _ = self.sets.first_reasons  # the witnesses need them, so a limit must show now
        return super().reference()

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        """Only strings follow through: giving the nonterminals' sets a second time earns nothing."""
        return super().grade(reference, answer, earlier if self._strings else NOTHING_EARLIER)

    def construct(self, sets: LookaheadSets) -> SetsBySubject:
        budget = Budget()
        return {name: sets.first_of(string, budget) for name, string in self._strings.items()} or sets.first

    def why_missing(self, subject: str, member: Lookahead) -> tuple[str, dict[str, str]]:
        derivation = first_witness(self.sets, self._strings.get(subject, (subject,)), member)
        code = {0: "missing-epsilon", self.k: "missing-member"}.get(len(member), "missing-short-member")
        return code, {"derivation": write_derivation(derivation)}

    def why_extra(self, subject: str, member: Lookahead) -> str:
        if not member:
            return "extra-epsilon-of-string" if self._strings else "extra-epsilon"
        if self.alphabet.end in member:
            return "extra-end"
        return "extra-member" if len(member) == self.k else "extra-short-member"

    @property
    def sets_build_on_each_other(self) -> bool:
        return not self._strings

    def equation(self, nonterminal: str, sets: SetsBySubject, budget: Budget) -> Iterator[Lookahead]:
        for rule in self.analysis.grammar.rules_of[nonterminal]:
            yield from self.sets.first_of(rule.body, budget, sets)

    def is_usable(self, member: Lookahead) -> bool:
        is_plain = self.alphabet.terminals.issuperset(member) and self.alphabet.end not in member
        return is_plain and len(member) <= self.k

    def own_work(self, sets: Mapping[str, frozenset[Lookahead]]) -> OwnFirst | None:
        return None if self._strings else OwnFirst(self.k, sets)

    def worked(self, reference: Reference) -> Iterator[Step]:
        steps = LookaheadSteps(self.sets, self.notation)
        yield from steps.first_rounds()
        yield steps.known_sets(
            Message("first.step-sets", "These are the sets of the nonterminals."), follow=False
        )
        yield from map(steps.string_steps, self._strings.values())


KIND = First
