"""What is said about the forms and the value of an expression."""

from grader.framework.findings import Wording
from grader.messages import Message, Template

TITLES = {
    "prefix": Message("evaluate.choice-prefix", "Prefix form"),
    "postfix": Message("evaluate.choice-postfix", "Postfix form"),
    "value": Message("evaluate.choice-value", "Value"),
}
NAMES = {
    "prefix": Message("evaluate.name-prefix", "prefix form"),
    "postfix": Message("evaluate.name-postfix", "postfix form"),
    "value": Message("evaluate.name-value", "value"),
}
LABELS = {
    "prefix": Message("evaluate.label-prefix", "Prefix"),
    "postfix": Message("evaluate.label-postfix", "Postfix"),
    "value": Message("evaluate.label-value", "Value"),
}
WORKED_FORMS = {
    "prefix": Template(
        "evaluate.worked-prefix", "Writing each operator before its operands gives the prefix form `{form}`."
    ),
    "postfix": Template(
        "evaluate.worked-postfix", "Writing each operator after its operands gives the postfix form `{form}`."
    ),
}
TAKE_BY_SHIFT = Message(
    "evaluate.take-by-shift",
    "The grammar allows several trees. Take the one that yacc builds: it prefers to shift.",
)
TAKE_BY_PRECEDENCE = Message(
    "evaluate.take-by-precedence",
    "The grammar allows several trees. Take the one that yacc builds: it follows the "
    "precedence declarations, and otherwise prefers to shift.",
)
BUILT_BY_SHIFT = Message(
    "evaluate.built-by-shift",
    "The grammar allows several trees. This is the one that yacc builds, since it shifts.",
)
BUILT_BY_PRECEDENCE = Message(
    "evaluate.built-by-precedence",
    "The grammar allows several trees. This is the one that yacc builds, since it follows "
    "the precedence declarations, and otherwise shifts.",
)
GROUPING = Template("evaluate.grouping", "The expression is grouped as `{grouped}`.")


def _with_grouping(hint: Template) -> Wording:
    return Wording(hint, GROUPING, is_spoiler=True)


WORDING = {
    "blank": Wording(Template("evaluate.blank", "This is not answered.")),
    "other-tokens": Wording(
        Template(
            "evaluate.other-tokens",
            "The form must have each number and each operator of the expression exactly once.",
        )
    ),
    "not-prefix": Wording(
        Template(
            "evaluate.not-prefix", "This is no prefix form: each operator must stand before its operands."
        )
    ),
    "not-postfix": Wording(
        Template(
            "evaluate.not-postfix",
            "This is no postfix form: each operator must stand after its operands.",
        )
    ),
    "other-tree": _with_grouping(
        Template("evaluate.other-tree", "This stands for `{own}`, which is not how the expression is parsed.")
    ),
    "other-value": _with_grouping(
        Template("evaluate.other-value", "This is not the value of the expression's tree.")
    ),
    "misconception-swapped": Wording(
        Template(
            "evaluate.swapped",
            "The two forms are swapped. An operator stands before its operands in prefix "
            "form, and after them in postfix form.",
        )
    ),
    "misconception-customary-precedence": _with_grouping(
        Template(
            "evaluate.customary-precedence",
            "You grouped the operators as in ordinary arithmetic. "
            "Here the parse tree decides, and it groups them otherwise.",
        )
    ),
    "misconception-left-to-right": _with_grouping(
        Template(
            "evaluate.left-to-right",
            "You grouped all operators from the left. "
            "Here the parse tree decides, and it groups them otherwise.",
        )
    ),
    "misconception-right-to-left": _with_grouping(
        Template(
            "evaluate.right-to-left",
            "You grouped all operators from the right. "
            "Here the parse tree decides, and it groups them otherwise.",
        )
    ),
}
