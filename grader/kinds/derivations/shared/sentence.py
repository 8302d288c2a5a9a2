"""A part that asks how one sentence is derived."""

from collections.abc import Sequence

from grader.engine.analysis import Analysis
from grader.engine.derivations.chart import parse
from grader.engine.derivations.derivations import Order, rules_applied
from grader.engine.grammars.grammar import Production
from grader.engine.grammars.trees import Tree
from grader.framework.options import Option
from grader.framework.protocol import Given, GrammarKind, Reference
from grader.messages import Message
from grader.notation.answers.strings import string_option
from grader.notation.errors import reading
from grader.notation.fields import Fields
from grader.notation.printing import write_symbols

MAX_LENGTH = 40  # a wrong answer is parsed several times over

SENTENCE = Option(
    "input",
    Message("sentence.option-input", "Input"),
    Message("sentence.help-input", "A sentence of the grammar."),
    varies="input",
)


class AboutSentence(GrammarKind):
    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self._options = options
        self.sentence = string_option(options, "input", self.alphabet, terminals_only=True)
        if len(self.sentence) > MAX_LENGTH:
            raise options.error(
                "input",
                Message(
                    "sentence.too-long", "The string is over the limit of {limit} symbols.", limit=MAX_LENGTH
                ),
            )

    @property
    def given(self) -> Sequence[Given]:
        return [Given(Message("sentence.given-string", "String"), write_symbols(self.sentence))]

    def reference_in(self, order: Order) -> Reference:
        with reading(self._options.written("input")):
            trees = parse(self.analysis.grammar, self.sentence).trees
            if trees:
                return {"rules": stored_rules(trees[0], order)}
        raise self._options.error(
            "input",
            Message(
                "sentence.not-derived",
                "The grammar does not derive this string. Choose one that it does, or ask for “membership”.",
            ),
        )


def stored_rules(tree: Tree, order: Order = "leftmost") -> list[list[str]]:
    return [[rule.head, *rule.body] for rule in rules_applied(tree, order)]


def restored_rules(stored: list[list[str]]) -> list[Production]:
    return [Production(head, tuple(body)) for head, *body in stored]
