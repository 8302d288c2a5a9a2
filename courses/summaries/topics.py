"""Findings in a lecturer's words. Codes that call for the same lesson are one topic."""

from grader.framework.findings import Finding
from grader.framework.protocol import OTHER_CONVENTIONS, Kind
from grader.messages import uncoded
from grader.notation.errors import Place

MISCONCEPTION = "misconception-"

# A code belongs to the longest key that it starts with.
_ANYWHERE = {
    "misconception-stops-at-nullable": "Stopping at a nullable symbol, without looking past it",
    "misconception-first-of-head": "Entering each rule under FIRST of its head, not of its body",
    "misconception-no-end-marker": "Leaving the end marker out of FOLLOW",
    "misconception-follow-without-end": "Never reducing on the end marker",
    "misconception-epsilon-for-end": "Writing ε for the end of the input",
    "misconception-epsilon-in-follow": "Putting ε in FOLLOW",
    "misconception-slr-for-lalr": "Reducing on all of FOLLOW in LALR(1), as in SLR(1)",
    "misconception-whole-row": "Reducing across the whole row, as in LR(0)",
    "misconception-shallow-closure": "Stopping the closure after one round",
    "misconception-one-round": "Stopping the closure after one round",
    "misconception-no-closure": "Not taking the closure",
    "misconception-rules-from-one": "Numbering the rules one too high",
    "misconception-other-method": "Using another LR method than the one asked for",
    "misconception-no-lookaheads": "Leaving the lookaheads out of LR(1) items",
    "misconception-copied-lookaheads": "Copying lookaheads in the closure, without taking FIRST",
    "misconception-follow-lookaheads": "Taking all of FOLLOW as an item's lookaheads",
    "misconception-merged": "Merging LR(1) states that have the same core",
    "misconception-not-merged": "Not merging equal cores in LALR(1)",
    "misconception-shift-reduce": "Expecting shift/reduce conflicts from merging states",
    "misconception-two-orders": "Offering two derivations of one tree as proof of ambiguity",
    "misconception-other-order": "Confusing leftmost and rightmost derivations",
    "misconception-backwards": "Writing a derivation backwards",
    "misconception-swapped": "Confusing prefix and postfix form",
    "misconception-customary-precedence": "Grouping as in arithmetic, not as the grammar does",
    "misconception-left-to-right": "Grouping all operators from the left",
    "misconception-right-to-left": "Grouping all operators from the right",
    "misconception-declarations-ignored": "Ignoring the precedence declarations",
    "misconception-levels-reversed": "Taking an earlier declaration to bind tighter",
    "misconception-associativity-swapped": "Confusing %left and %right",
    "misconception-no-empty-rule": "Giving a repetition no way to stop",
    "misconception-tail-does-not-repeat": "Allowing a repeated part only once",
    "misconception-tail-not-attached": "Attaching the repeated part to only some alternatives",
    **{code: f"Assuming that {difference}" for code, (_, _, difference) in OTHER_CONVENTIONS.items()},
    "no-own-grammar": "Their own grammar is too far off to build on",
    "no-such-rule": "Using a rule that the grammar lacks",
    "no-verdict": "Giving no verdict",
    "missing-item": "An item is missing",
    "missing-item-predicted": "An item that the closure adds is missing",
    "missing-lookahead": "An item lacks a lookahead",
    "extra-item": "An item does not belong",
    "extra-lookahead": "An item has a lookahead too many",
    "missing-state": "A state is missing",
    "extra-state": "A state that the automaton lacks",
    "duplicate-state": "The same state twice",
    "missing-conflict": "Overlooking a conflict",
    "missing-string": "The grammar misses strings of the language",
    "missing-sampled-string": "The grammar misses strings of the language",
    "extra-string": "The grammar derives strings outside the language",
    "extra-sampled-string": "The grammar derives strings outside the language",
    "direct-left-recursion": "Direct left recursion remains",
    "indirect-left-recursion": "Indirect left recursion remains",
    "hidden-left-recursion": "Left recursion remains behind a nullable symbol",
    "common-prefix": "Alternatives still share a prefix",
    "renamed-prefix": "Alternatives still share a prefix",
    "ll-conflict": "The grammar is not LL(1)",
    "lr-conflict": "The grammar has an LR conflict",
    "skipped-steps": "Skipping steps",
    "unfinished": "Stopping too soon",
}
_SETS = {
    "missing-": "A terminal is missing from {}",
    "missing-epsilon": "ε is missing from {} of a nullable symbol",
    "missing-end": "The end marker is missing from {}",
    "extra-": "A terminal too many in {}",
    "extra-epsilon": "ε does not belong in {}",
    "extra-end": "The end marker does not belong in {}",
    "extra-nonterminal": "A nonterminal stands in {}",
    "extra-too-long": "A member of {} is longer than the lookahead",
}
_TRACES = {
    "wrong-action": "Taking the wrong action",
    "action-of-item": "Taking the wrong action",
    "error-missed": "Going on where the parser reports an error",
    "wrong-stack": "The stack does not follow from the steps before",
    "wrong-input": "The input does not follow from the steps before",
    "wrong-state": "A state number does not fit",
    "wrong-target": "A state number does not fit",
    "not-on-top": "Reducing by a body that is not on top of the stack",
}
_BY_KIND = {
    **{
        name: {key: title.format(name.upper()) for key, title in _SETS.items()}
        for name in ("first", "follow")
    },
    "ll-trace": _TRACES,
    "lr-trace": _TRACES,
    "shift-reduce-trace": _TRACES,
    "ll-table": {
        "missing-": "A rule is missing under FIRST of its body",
        "missing-vanishing-rule": "A rule that can vanish is missing under FOLLOW",
        "missing-rule-at-end": "A rule that can vanish is missing under FOLLOW",
        "missing-short-rule": "A rule with a short body is missing from a cell",
        "missing-local-rule": "A rule is missing under its row's follow set",
        "extra-": "A rule stands under a lookahead that cannot select it",
        "other-head": "A rule stands in another nonterminal's row",
        "wrong-": "A local follow set is wrong",
        "missing-row": "A row is missing",
        "missing-start-row": "A row is missing",
        "extra-row": "A row that the parser never reaches",
    },
    "lr-table": {
        "missing-shift": "A shift is missing",
        "missing-goto": "A goto is missing",
        "missing-accept": "Accepting is missing",
        "missing-reduction": "A reduction is missing",
        "missing-row": "A state is missing",
        "extra-move": "A shift or goto that no item calls for",
        "extra-shift": "A shift or goto that no item calls for",
        "extra-accept": "Accepting in the wrong place",
        "accept-before-end": "Accepting in the wrong place",
        "extra-reduction": "A reduction that no item calls for",
        "not-in-follow": "Reducing on a terminal outside FOLLOW",
        "not-a-lookahead": "Reducing on a terminal that is no lookahead",
        "lost-to-precedence": "Keeping an action that precedence rules out",
        "wrong-target": "A shift or goto leads to the wrong state",
    },
    "lr-automaton": {"wrong-target": "A transition leads to the wrong state"},
    "classify": {
        "has-": "Saying yes to a class in which the grammar has a conflict",
        "has-no-conflict": "Saying no to a class that the grammar is in",
        "is-left-recursive": "Taking a left-recursive grammar for LL",
        "no-cell": "Giving no evidence for a no",
        "no-items": "Giving no evidence for a no",
        **dict.fromkeys(
            ("cell-has-no-conflict", "items-do-not-clash", "not-left-recursive", "no-left-recursion"),
            "The evidence shows no conflict",
        ),
    },
    "membership": {
        "derivable": "Rejecting a string of the language",
        **dict.fromkeys(
            ("wrong-", "ends-early", "not-nullable", "empty-language"),
            "Accepting a string outside the language",
        ),
    },
    "viable-prefix": {
        "is-viable": "Rejecting a viable prefix",
        "not-viable": "Taking a prefix for viable that is not",
    },
    "prefix-free": {
        "has-prefix": "Overlooking a sentence that can be continued",
        "proved-": "Saying no to a prefix-free language",
    },
    "resolve": {"wrong-action": "Picking the action that loses"},
}


class Topics:
    """Of one part."""

    def __init__(self, kind_name: str, kind: Kind) -> None:
        self._kind = kind
        self._own = _BY_KIND.get(kind_name, {})
        self._titles = _ANYWHERE | self._own
        self._key_of = {title: key for key, title in reversed(self._titles.items())}

    def of(self, code: str) -> str:
        for titles in (self._own, _ANYWHERE):
            if key := max(filter(code.startswith, titles), key=len, default=""):
                return self._key_of[titles[key]]
        return code

    def title(self, topic: str) -> str:
        """One that has none here, as in a new kind, borrows the first sentence of the student's hint."""
        if topic in self._titles:
            return self._titles[topic]
        hint = uncoded(self._kind.wording_of(Finding(topic, Place())).hint).outline()
        return str(hint).replace("`", "").split(". ")[0].removesuffix(".")
