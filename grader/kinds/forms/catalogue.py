"""The descriptions of the kinds, by topic."""

from grader.engine.analysis import CLASSES
from grader.engine.bottom_up.automaton import METHODS
from grader.kinds.forms.descriptions import Description, Option
from grader.notation.answers.verdicts import ALL_CLASS_NAMES


def _classes(*names: str) -> dict[str, str]:
    return {name: ALL_CLASS_NAMES[name] for name in names}


def _method(*names: str, default: str = "") -> Option:
    return Option("method", "Method", "", "choice", _classes(*names), (default,) if default else ())


_K = Option("k", "Symbols of lookahead", "", "choice", {k: k for k in "123"}, ("1",))
_ANY_METHOD = _method(*METHODS)
_ITEM_METHOD = _method("lr0", "lr1", default="lr0")
_INPUT = Option("input", "Input", "A string of terminals. If it is no sentence, the trace ends in an error.")
_SENTENCE = Option("input", "Input", "A sentence of the grammar.")
_ONE_STRING = Option("input", "Single string", "Empty this to use the list.", is_alias=True)
_ITEMS = Option(
    "items",
    "Items",
    "One on each line, as in: E -> E + . T. An LR(1) item ends in its lookaheads: E -> . T, $",
    "lines",
)
_CONFLICTS = Option(
    "conflicts",
    "If the parser meets a conflict",
    "",
    "choice",
    {"refuse": "Refuse the exercise", "defaults": "Shift, or else take the earliest rule"},
    ("refuse",),
)
_SOLUTION = Option(
    "solution", "Model answer", "Optional. It is needed only where none can be computed.", "block"
)

_TOP_DOWN = {
    "first": Description(
        "FIRST sets",
        "of each nonterminal, or of given strings",
        (
            _K,
            Option(
                "strings",
                "Strings",
                "Optional, one on each line. They are asked in place of the nonterminals.",
                "lines",
            ),
        ),
    ),
    "follow": Description("FOLLOW sets", "of each nonterminal", (_K,)),
    "ll-table": Description(
        "LL table",
        "fill in the predictive parser's table",
        (
            _K,
            Option(
                "table",
                "Rows",
                "",
                "choice",
                {"strong": "Strong: one for each nonterminal", "full": "Full: one for each local follow set"},
                ("strong",),
            ),
        ),
    ),
    "classify": Description(
        "Classify",
        "say whether the grammar is LL(1), LR(0) and so on",
        (
            Option("classes", "Classes", "", "choices", ALL_CLASS_NAMES, CLASSES),
            Option("evidence", "Ask for evidence", "Each “no” needs a real conflict.", "flag"),
        ),
    ),
}
_ITEM_SETS = {
    "closure": Description("Closure", "complete a set of items", (_ITEM_METHOD, _ITEMS)),
    "goto": Description(
        "Goto",
        "move the dot over a symbol",
        (_ITEM_METHOD, Option("symbol", "Symbol", "The items' closure is taken first."), _ITEMS),
    ),
    "lr-automaton": Description(
        "LR automaton",
        "give the states and transitions",
        (_method("lr0", "lalr1", "lr1", default="lr0"), Option("kernels", "Kernel items only", "", "flag")),
    ),
    "item-nfa": Description("Item NFA", "give the items and their edges"),
    "merge-states": Description(
        "Merge states",
        "group LR(1) states by core, and find new conflicts",
        (
            Option(
                "list_states",
                "Show the numbered LR(1) states",
                "Otherwise students name a state by a prefix, or by their own number.",
                "flag",
            ),
        ),
    ),
    "viable-prefix": Description(
        "Viable prefixes",
        "say which are viable, and their valid items",
        (
            _ITEM_METHOD,
            Option("prefixes", "Prefixes", "One on each line. Write ε for the empty one.", "lines"),
            Option("items", "Ask for the valid items too", "", "flag", default=("true",)),
        ),
    ),
}
_LR_TABLES = {
    "lr-table": Description("LR table", "fill in ACTION and GOTO, in any numbering", (_ANY_METHOD,)),
    "conflicts": Description("Conflicts", "find each one and name its type", (_ANY_METHOD,)),
    "resolve": Description(
        "Resolve conflicts",
        "say which action wins, by yacc's rules",
        (_method("slr1", "lalr1", "lr1", default="lalr1"),),
    ),
}
_TRACES = {
    "ll-trace": Description("LL trace", "run the LL(1) parser on a string", (_INPUT, _CONFLICTS)),
    "lr-trace": Description(
        "LR trace",
        "run an LR parser on a string",
        (
            _ANY_METHOD,
            _CONFLICTS,
            _INPUT,
            Option("output", "Add an output column", "It lists the rules reduced by.", "flag"),
        ),
    ),
    "shift-reduce-trace": Description("Shift-reduce trace", "parse bottom-up without a table", (_INPUT,)),
    "descent-calls": Description("Recursive descent", "list the calls on a string", (_INPUT, _CONFLICTS)),
}
_DERIVATIONS = {
    "derivation": Description(
        "Derivation",
        "derive a string, leftmost or rightmost",
        (
            _SENTENCE,
            Option(
                "order",
                "Order",
                "",
                "choice",
                {"leftmost": "Leftmost", "rightmost": "Rightmost"},
                ("leftmost",),
            ),
        ),
    ),
    "parse-tree": Description("Parse tree", "give a tree for a string", (_SENTENCE,)),
    "handle": Description(
        "Handles",
        "find the handle of each form",
        (Option("strings", "Right sentential forms", "One on each line.", "lines"), _ONE_STRING),
    ),
    "membership": Description(
        "Membership",
        "say which strings are in the language",
        (Option("strings", "Strings", "One on each line. Write ε for the empty one.", "lines"), _ONE_STRING),
    ),
    "ambiguity": Description(
        "Ambiguity",
        "give a string with two trees",
        (
            Option(
                "example",
                "Example for the solution",
                "Optional: a string with two trees. Otherwise one is searched for.",
            ),
        ),
    ),
    "evaluate": Description(
        "Evaluate",
        "give an expression's prefix form, postfix form and value",
        (
            Option("input", "Expression", "Numbers, brackets and + - * / ^, as in: 1 * (2 - 3)"),
            Option("operand", "Terminal for a number", "Needed only if several terminals could be meant."),
            Option(
                "ask",
                "Ask for",
                "",
                "choices",
                {"prefix": "Prefix form", "postfix": "Postfix form", "value": "Value"},
                ("prefix", "postfix", "value"),
            ),
        ),
    ),
    "prefix-free": Description("Prefix-free", "say whether one sentence begins another"),
}
_GRAMMARS = {
    "rewrite": Description(
        "Rewrite",
        "bring the grammar into a required form",
        (
            Option(
                "require",
                "The answer must be",
                "",
                "choices",
                {
                    "no-left-recursion": "Free of left recursion",
                    "left-factored": "Left-factored",
                    **_classes(*CLASSES),
                },
            ),
            _SOLUTION,
            Option(
                "ebnf",
                "EBNF to rewrite",
                "Optional. Students turn it into plain rules, and the exercise needs no grammar.",
                "block",
            ),
            Option("operators", "Operators of the EBNF", "Any of { } [ ] ( ) * + ?. If blank: { } [ ]"),
        ),
    ),
    "write-grammar": Description(
        "Write a grammar",
        "for the language in the statement; yours stays hidden",
        (
            Option(
                "require",
                "The answer must be",
                "Optional.",
                "choices",
                {"right-linear": "Right-linear", **_classes(*CLASSES)},
            ),
            _SOLUTION,
            Option(
                "dfa",
                "The language as a DFA",
                "Optional, in place of the grammar. Lines such as “start: p”, “accept: q” and “p a -> q”.",
                "block",
            ),
        ),
    ),
}

CATALOGUE = {
    "Sets, LL tables and classes": _TOP_DOWN,
    "Items and automata": _ITEM_SETS,
    "LR tables and conflicts": _LR_TABLES,
    "Traces": _TRACES,
    "Derivations and languages": _DERIVATIONS,
    "Writing grammars": _GRAMMARS,
}
