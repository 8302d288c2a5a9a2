"""A parse tree of a sentence. Any tree counts, and each inner node is a unit."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from grader.engine.derivations.derivations import Deriver, tree_of
from grader.engine.grammars.grammar import Production
from grader.engine.grammars.trees import Form, Tree
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.own_work import Earlier
from grader.framework.protocol import Reference
from grader.framework.topics import UNKNOWN_RULE
from grader.framework.widgets import TextBox
from grader.framework.worked import Step
from grader.kinds.derivations.shared.chains import with_chains
from grader.kinds.derivations.shared.rule_lists import RuleComparison, compare_rules
from grader.kinds.derivations.shared.sentence import SENTENCE, AboutSentence, restored_rules
from grader.kinds.derivations.shared.tree_checks import rooted, tree_faults, written_rules
from grader.kinds.derivations.shared.wording import TREE_HELP, TREE_WORDING
from grader.kinds.derivations.shared.worked_steps import derivation_table
from grader.messages import Message, Plural, Template, sentences
from grader.notation.answers.trees import read_trees, sketch_trees, write_outline
from grader.notation.errors import InputError, Place
from grader.notation.lines import numbered_lines
from grader.notation.printing import write_rule, write_symbols
from grader.notation.text import EPSILON

_OTHER_STRING = Template(
    "parse-tree.other-string",
    "The leaves spell `{leaves}`, which differs from the string at symbol {position}.",
)


class ParseTree(AboutSentence):
    title = Message("parse-tree.title", "Parse tree")
    summary = Message("parse-tree.summary", "give a tree for a string")
    position = 2
    options = (SENTENCE,)
    topics = {
        "no-such-rule": UNKNOWN_RULE,
        "more-nodes": Message(
            "topic.parse-tree-more-nodes", "In all, … inner nodes must be changed, added or removed"
        ),
    }
    wording = {
        **TREE_WORDING,
        "other-string": Wording(_OTHER_STRING),
        "wrong-turn": Wording(
            _OTHER_STRING,
            Template(
                "parse-tree.wrong-turn",
                "The leaves spell `{leaves}`, which differs from the string at symbol "
                "{position}. From the top left, your tree can be completed as far as `{form}`. "
                "From there it can go on with `{rule}`.",
            ),
        ),
        "more-nodes": Wording(
            Template(
                "parse-tree.more-nodes",
                "In all, {count} inner node must be changed, added or removed.",
                "In all, {count} inner nodes must be changed, added or removed.",
            )
        ),
    }

    @property
    def question(self) -> Message:
        return Message("parse-tree.question", "Give a parse tree of the string.")

    @property
    def widget(self) -> TextBox:
        return TextBox(lines=10, has_preview=True, help=TREE_HELP, keys=(EPSILON,))

    def place_name(self, place: Place) -> Message:
        return Message("place.tree", "Tree")

    def reference(self) -> Reference:
        return self.reference_in("leftmost")

    def solution(self, reference: Reference) -> str:
        return write_outline(tree_of(self.analysis.grammar, restored_rules(reference["rules"])))

    def preview(self, answer: str) -> list[Tree]:
        return sketch_trees(answer, self.alphabet)[:3]

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        grammar, expected = self.analysis.grammar, restored_rules(reference["rules"])
        lines = numbered_lines(answer)
        trees = read_trees(lines, self.alphabet)
        if not trees:
            return self.unanswered(reference)
        if len(trees) > 1:
            several = Plural(
                "parse-tree.several-trees",
                "This is {count} tree.",
                "This is {count} trees side by side.",
                count=len(trees),
            )
            advice = Message(
                "parse-tree.one-root",
                "Put every node under one root, in its brackets or indented below it. "
                "If a bracket is a terminal, put it in quotes.",
            )
            raise InputError(sentences(several, advice), line=lines[0][0])
        tree = rooted(trees[0], grammar)
        findings = list(tree_faults(tree, grammar, Place()))
        if not findings and tree.frontier() == self.sentence:
            return Outcome(len(expected), len(expected), [], [], self.solution(reference))
        compared = compare_rules(Deriver(grammar, "leftmost"), written_rules(tree), self.sentence, expected)
        lost = min(compared.lost, self._lost_with_chains(tree, expected) or compared.lost)
        lost = min(max(lost, len(findings), 1), compared.total)
        if lost > len(findings) and self.alphabet.terminals.issuperset(leaves := tree.frontier()):
            findings += self._other_string(leaves, compared)
        if lost > len(findings):
            findings.append(Finding("more-nodes", Place(), {"count": str(lost)}))
        return Outcome(compared.total - lost, compared.total, findings, [], self.solution(reference))

    def _lost_with_chains(self, tree: Tree, expected: Sequence[Production]) -> int:
        """The units lost if each chain node that is left out counts as one slip, or 0 if none is."""
        mended, added = with_chains(tree, self.analysis.grammar)
        if not added or added >= len(expected):
            return added
        deriver, rules = Deriver(self.analysis.grammar, "leftmost"), written_rules(mended)
        if deriver.derives(rules, self.sentence):
            return added
        return added + compare_rules(deriver, rules, self.sentence, expected).lost

    def _other_string(self, leaves: Form, compared: RuleComparison) -> Iterator[Finding]:
        if leaves == self.sentence:
            return
        shared = takewhile(lambda pair: pair[0] == pair[1], zip(leaves, self.sentence, strict=False))
        params = {"leaves": write_symbols(leaves), "position": str(len(list(shared)) + 1)}
        if compared.sequel:
            form, rule = write_symbols(compared.forms[compared.sound]), write_rule(compared.sequel[0])
            yield Finding("wrong-turn", Place(), params | {"form": form, "rule": rule})
        else:
            yield Finding("other-string", Place(), params)

    def worked(self, reference: Reference) -> Iterator[Step]:
        grammar, rules = self.analysis.grammar, restored_rules(reference["rules"])
        yield Step(
            Message(
                "parse-tree.worked-steps",
                "Start with the root `{start}`. Give the leftmost open nonterminal the body of a rule "
                "as its children, choosing so that the leaves can still spell the string.",
                start=grammar.start,
            ),
            derivation_table(Deriver(grammar, "leftmost"), rules),
        )
        yield Step(
            Message(
                "parse-tree.worked-tree",
                "Each step makes one inner node. From left to right, the leaves spell `{string}`.",
                string=write_symbols(self.sentence),
            ),
            tree_of(grammar, rules),
        )


KIND = ParseTree
