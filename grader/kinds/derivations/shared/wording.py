"""What several kinds say about derivations and trees."""

from grader.framework.findings import Wording
from grader.messages import Message, Template

NO_SUCH_RULE = Template("derivation.no-such-rule", "The grammar has no rule `{rule}`.")
NOT_A_SENTENCE = Template("derivation.not-a-sentence", "The grammar does not derive `{string}`.")
NOTHING_TO_EXPAND = Template(
    "derivation.after-the-end", "`{before}` has no nonterminal left to apply `{rule}` to."
)

TREE_HELP = Message(
    "tree.help",
    "Write a node's children in brackets, as in `S(a S(ε) b)` or `[S a [S ε] b]`. A "
    "terminal that is such a bracket goes in quotes: `F('(' E(x) ')')`. Or write an "
    "outline: one symbol on each line, without quotes, and its children indented below it.",
)
TREE_WORDING = {
    "wrong-root": Wording(
        Template("tree.wrong-root", "The root is `{root}`, but it must be the start symbol `{start}`.")
    ),
    "no-such-rule": Wording(
        Template(
            "tree.no-such-rule", "A node and its children must form a rule, and the grammar has no `{rule}`."
        )
    ),
    "unexpanded": Wording(
        Template(
            "tree.unexpanded",
            "The nonterminal `{symbol}` under `{parent}` has no children. "
            "Only terminals and `ε` can be leaves.",
        )
    ),
    "bare-root": Wording(Template("tree.bare-root", "The root `{root}` has no children.")),
}
