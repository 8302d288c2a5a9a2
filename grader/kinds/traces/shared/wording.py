"""What is said about the rows of a trace."""

from grader.framework.findings import Wording

_STACK = "This stack is not what the steps before it leave."
_ACTION = "`{given}` is not the action for this stack and input."

CUT_BY_TABLE = Wording(
    "This follows your table, but the table ends the parse so early that much of it is left out."
)

WORDING = {
    "wrong-start": Wording(
        "The parser does not start like this.", "The parser starts with `{expected}` in this column."
    ),
    "wrong-stack": Wording(_STACK, "The steps before this row leave the stack `{expected}`."),
    "wrong-state": Wording(
        "A state number here does not fit. Each state keeps one number, which no other state has.",
        "A state number here does not fit. With your numbers, the stack is `{expected}`.",
    ),
    "wrong-input": Wording(
        "This input is not what the steps before it leave.",
        "The steps before this row leave the input `{expected}`.",
    ),
    "wrong-output": Wording(
        "The output does not list the reductions made before this row.",
        "The reductions made before this row give the output `{expected}`.",
    ),
    "wrong-action": Wording(_ACTION, "With `{top}` on top and `{next}` next, the action is `{expected}`."),
    "wrong-target": Wording(
        "The state in `{given}` does not fit. Each state keeps one number, which no other state has.",
        "With your numbers, this step pushes state `{expected}`, not the one in `{given}`.",
    ),
    "error-missed": Wording(
        _ACTION, "With `{top}` on top and `{next}` next, the parser has no move. The action is `error`."
    ),
    "no-action": Wording(
        "This row has no action.", "This row has no action. It can go on with `{expected}`."
    ),
    "no-such-rule": Wording("`{given}` names no rule of the grammar."),
    "not-on-top": Wording("To reduce by `{rule}`, its body must be on top of the stack."),
    "dead-end": Wording(
        "After `{given}`, no steps can finish the parse.",
        "After `{given}`, no steps can finish the parse. After `{expected}`, some can.",
    ),
    "not-the-end": Wording(
        "The parser cannot stop with `{given}` here.",
        "The parser cannot stop with `{given}` here. The action is `{expected}`.",
    ),
    "reduction-passed": Wording(
        "`{given}` does not carry the parse on from this stack.",
        "`{given}` does not carry the parse on from this stack. `{expected}` comes first.",
    ),
    "repeated-row": Wording("This row repeats the one before it."),
    "extra-row": Wording("This row is no step of the parse: the next row follows without it."),
    "after-the-end": Wording("The parse has ended before this row."),
    "skipped-steps": Wording(
        "At least one step is missing before this row.",
        "At least one step is missing before this row. On the stack `{stack}`, the action is `{expected}`.",
    ),
    "unfinished": Wording(
        "The trace stops too soon. It must end with `accept` or `error`.",
        "The trace stops too soon. It goes on with the stack `{stack}` and the action `{expected}`.",
    ),
    "cut-short": Wording("After its mistakes, the trace leaves out steps that the parse needs."),
    "cut-by-table": CUT_BY_TABLE,
}
