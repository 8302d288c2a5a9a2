from itertools import product
from random import Random

import pytest

from grader.engine.bottom_up.lr_table import Action
from grader.engine.parsers.disagreement import shortest_disagreement
from grader.engine.parsers.machines import LRMachine
from grader.framework.own_work import OwnLRTable
from grader.kinds.lr_tables.shared.witness import string_witness
from tests.grader.spaced import analysis_of

LONGEST = 5


def accepts(rows, rules, string):
    """The textbook's driver, for a table without conflicts."""
    stack, rest = [0], [*string, "$"]
    for _ in range(200):
        [(kind, number)] = rows[stack[-1]].get(rest[0], [("error", 0)])
        if kind == "shift":
            stack.append(number)
            del rest[0]
        elif kind == "reduce" and len(rules[number].body) < len(stack):
            del stack[len(stack) - len(rules[number].body) :]
            if not (goto := rows[stack[-1]].get(rules[number].head)):
                return False
            stack.append(goto[0].number)
        else:
            return kind == "accept"
    return False


@pytest.mark.slow
@pytest.mark.parametrize(
    ("grammar", "method"), [("S -> ( L ) | x\nL -> S | L ; S", "lr0"), ("S -> a S b S | ε", "slr1")]
)
def test_the_witness_is_the_first_of_all_strings_on_which_two_tables_differ(grammar, method):
    analysis = analysis_of(grammar)
    table, rules, terminals = analysis.table(method), analysis.augmented_rules, analysis.grammar.terminals
    right = [table.row(state) for state in range(len(table))]
    strings = [string for size in range(LONGEST + 1) for string in product(terminals, repeat=size)]
    accepted = {string for string in strings if accepts(right, rules, string)}
    for random in map(Random, range(60)):
        rows = [dict(row) for row in right]
        row, terminal = random.choice(rows), random.choice([*terminals, "$"])
        row[terminal] = [Action("reduce", random.randrange(1, len(rules)))]
        if terminal != "$" and random.random() < 0.4:
            row[terminal] = [Action("shift", random.randrange(len(rows)))]
        first = next((each for each in strings if accepts(rows, rules, each) != (each in accepted)), None)
        found = shortest_disagreement(LRMachine(rows, rules), LRMachine(right, rules), terminals, "$")
        if first is None:
            assert found is None or len(found.string) > LONGEST
        else:
            assert found == (first, first not in accepted)
        own = OwnLRTable(method, list(map(str, range(len(rows)))), rows, {})
        assert bool(string_witness(analysis, own, right, None)) == bool(found)
