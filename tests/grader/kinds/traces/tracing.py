"""Traces written out from their actions, without the code under test."""

from grader.engine.grammars.convention import PRESETS
from tests.grader.kinds.asking import as_csv, rows_of
from tests.grader.lectures import LECTURES
from tests.grader.spaced import grammar_of

LISTS = LECTURES["nested-lists"]
HEADER = ["Stack", "Input", "Action"]


def convention(preset="dragon", **switches):
    return PRESETS[preset]._replace(**switches)


def sheet(rows, header=HEADER):
    return as_csv([header, *rows])


def changed(rows, row, column, text):
    """Rows count from 1, as on the form."""
    rows = [list(fields) for fields in rows]
    rows[row - 1][column] = text
    return rows


def rule_of(action):
    head, body = action.split(" -> ")
    return head, [symbol for symbol in body.split() if symbol != "ε"]


def top_down(start, string, actions):
    stack, rest, rows = [start, "$"], [*string, "$"], []
    for action in actions:
        rows.append([" ".join(stack), " ".join(rest), action])
        if action == "match":
            stack, rest = stack[1:], rest[1:]
        elif "->" in action:
            stack = rule_of(action)[1] + stack[1:]
    return rows


def bottom_up(string, actions):
    stack, rest, rows = ["$"], [*string, "$"], []
    for action in actions:
        rows.append([" ".join(stack), " ".join(rest), action])
        if action == "shift":
            stack.append(rest.pop(0))
        elif "->" in action:
            head, body = rule_of(action)
            stack = [*stack[: len(stack) - len(body)], head]
    return rows


def by_table(table=LISTS["lr0_table"], string=LISTS["lr_trace"]["input"], grammar=LISTS["grammar"]):
    """Runs a table such as the lectures', whose first row is the start."""
    header, *lines = rows_of(table)
    cells = {line[0]: dict(zip(header, line, strict=True)) for line in lines}
    rules = grammar_of(grammar).rules
    stack, rest, rows = [lines[0][0]], [*string, "$"], []
    while True:
        action = cells[stack[-1]][rest[0]] or "error"
        rows.append([" ".join(stack), " ".join(rest), action])
        if action[0] == "S":
            stack += [rest.pop(0), action[1:]]
        elif action[0] == "R":
            rule = rules[int(action[1:]) - 1]
            del stack[len(stack) - 2 * len(rule.body) :]
            stack += [rule.head, cells[stack[-1]][rule.head][1:]]
        else:
            return rows
