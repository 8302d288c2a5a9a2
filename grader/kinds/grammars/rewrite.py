"""An equivalent grammar in a required form, or plain rules for a grammar in EBNF."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from grader.engine.analysis import CLASSES, Analysis
from grader.engine.grammars.grammar import Grammar
from grader.engine.grammars.pruning import reachable_part
from grader.engine.rewriting.requirements import Faults
from grader.framework.options import Option, class_labels
from grader.framework.protocol import Given, Reference
from grader.framework.variation import Variation
from grader.framework.worked import Step
from grader.kinds.grammars.shared.credit import countable_faults
from grader.kinds.grammars.shared.requirements import requiring
from grader.kinds.grammars.shared.worked_steps import lowering_steps
from grader.kinds.grammars.shared.written_grammar import SOLUTION, TERMINALS, WrittenGrammar
from grader.messages import Message, Template
from grader.notation.answers.grammars import write_own_grammar
from grader.notation.errors import reading
from grader.notation.fields import Fields
from grader.notation.grammars.ebnf import Ebnf, read_ebnf, read_operators

_MEANINGS = {
    "{": Message("rewrite.meaning-braces", "{{ x }}  x any number of times, or not at all"),
    "[": Message("rewrite.meaning-brackets", "[ x ]  x or nothing"),
    "(": Message("rewrite.meaning-group", "( x )  x, as a group"),
    "*": Message("rewrite.meaning-star", "x*     x any number of times, or not at all"),
    "+": Message("rewrite.meaning-plus", "x+     x once or more"),
    "?": Message("rewrite.meaning-question-mark", "x?     x or nothing"),
}

_QUESTIONS = (
    Template("rewrite.question", "Give an equivalent grammar."),
    Template("rewrite.question-that", "Give an equivalent grammar that {clauses}."),
)
_EBNF_QUESTIONS = (
    Template("rewrite.question-ebnf", "Without EBNF operators, give an equivalent grammar."),
    Template(
        "rewrite.question-ebnf-that", "Without EBNF operators, give an equivalent grammar that {clauses}."
    ),
)
_CANNOT_VARY = Template(
    "rewrite.cannot-vary",
    "Part {part} cannot have a grammar for each student: "
    "it gives its grammar in EBNF, and only plain rules are generated.",
)


class Rewrite(WrittenGrammar):
    title = Message("rewrite.title", "Rewrite")
    summary = Message("rewrite.summary", "bring the grammar into a required form")
    position = 1
    options = (
        Option(
            "require",
            Message("rewrite.option-require", "The answer must be"),
            control="choices",
            choices={
                "no-left-recursion": Message("rewrite.choice-no-left-recursion", "Free of left recursion"),
                "left-factored": Message("rewrite.choice-left-factored", "Left-factored"),
                **class_labels(*CLASSES),
            },
        ),
        SOLUTION,
        Option(
            "ebnf",
            Message("rewrite.option-ebnf", "EBNF to rewrite"),
            Message(
                "rewrite.help-ebnf",
                "Optional. Students turn it into plain rules, and the exercise needs no grammar.",
            ),
            control="block",
            varies="dropped",
        ),
        Option(
            "operators",
            Message("rewrite.option-operators", "Operators of the EBNF"),
            Message("rewrite.help-operators", "Any of {{ }} [ ] ( ) * + ?. If blank: {{ }} [ ]"),
            varies="dropped",
        ),
    )
    requirable = ("no-left-recursion", "left-factored", *CLASSES)

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self._ebnf = _ebnf_option(options)
        if not self._ebnf and options.get("operators") is not None:
            raise options.error(
                "operators",
                Message("rewrite.operators-without-ebnf", "“operators” needs a grammar in “ebnf”."),
            )
        if not self._ebnf and not self.requirements:
            raise options.error(
                "require",
                Message(
                    "rewrite.no-requirement",
                    "“require” is missing. Choose from: {names}.",
                    names=self.requirable,
                ),
            )

    @classmethod
    def own_language(cls, options: Fields) -> Grammar | None:
        ebnf = _ebnf_option(options)
        return ebnf.grammar if ebnf else None

    @property
    def hides_grammar(self) -> bool:
        return self._ebnf is not None

    @property
    def question(self) -> Message:
        return requiring(self.requirements, *(_EBNF_QUESTIONS if self._ebnf else _QUESTIONS))

    @property
    def given(self) -> Sequence[Given]:
        if not self._ebnf:
            return ()
        meanings = [_MEANINGS[operator] for operator in self._ebnf.operators]
        listing = Message("rewrite.meanings", "{lines:\n}", lines=meanings)
        return (
            Given(Message("rewrite.given-ebnf", "EBNF"), self._options.text("ebnf").strip()),
            Given(Message("rewrite.given-operators", "Operators"), listing),
            Given(TERMINALS, "  ".join(self.terminals)),
        )

    @cached_property
    def given_faults(self) -> Faults:
        if self._ebnf:
            return {}
        return countable_faults(self._analysed(reachable_part(self.source)), self.requirements)

    def reference(self) -> Reference:
        if not self._ebnf and not any(self.given_faults.values()):
            raise self._options.error(
                "require",
                Message(
                    "rewrite.nothing-to-do",
                    "The grammar already meets the requirements, so there is nothing to rewrite.",
                ),
            )
        return super().reference()

    def worked(self, reference: Reference) -> Iterator[Step]:
        if self._ebnf:
            yield from lowering_steps(self._ebnf.lowerings)
            done = Message("rewrite.step-plain-rules", "That gives plain rules.")
            yield Step(done, write_own_grammar(self.source, self.terminals))
        yield from self.transformation_steps(reference)

    @property
    def variation(self) -> Variation:
        return Variation(
            refusal=_CANNOT_VARY if self._ebnf else None,
            kept_classes=[name for name in self.requirements if name in CLASSES],
            kept_traits=["needs-rewriting"],
        )

    def character(self, reference: Reference) -> object:
        """Which requirements the grammar fails, and what sorts of left recursion it has."""
        faults = self.given_faults
        return (
            [bool(found) for found in faults.values()],
            {getattr(fault, "sort", "") for fault in faults.get("no-left-recursion", ())},
        )


def _ebnf_option(options: Fields) -> Ebnf | None:
    if options.get("ebnf") is None:
        return None
    operators = None
    if options.get("operators") is not None:
        listed = " ".join(options.texts("operators"))
        with reading(options.written("operators")):
            operators = read_operators(listed)
    text = options.text("ebnf")
    with reading(options.written("ebnf")):
        ebnf = read_ebnf(text, operators)
    if not ebnf.lowerings:
        raise options.error(
            "ebnf",
            Message(
                "rewrite.plain-already",
                "This grammar repeats nothing and has no options, so it is plain BNF already.",
            ),
        )
    return ebnf


KIND = Rewrite
