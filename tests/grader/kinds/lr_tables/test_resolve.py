import re
import subprocess

import pytest
from hypothesis import Phase, given, settings

from grader.notation.errors import InputError
from grader.notation.grammars.grammars import read_grammar
from tests.grader.engine.bottom_up.test_against_bison import LR_TYPES, yacc_source
from tests.grader.kinds.asking import Question, as_csv, check_contract, faults
from tests.grader.lectures import LECTURES
from tests.grader.strategies import grammars_with_precedence, seeded
from tests.programs import require

SUMS = LECTURES["ambiguous-sums"]["grammar"]


def asking(declarations, rules=SUMS):
    return Question(read_grammar(f"{declarations}\n{rules}"), "resolve")


def answer(actions):
    places = ("E+E,+", "E+E,*", "E*E,+", "E*E,*")
    return "".join(f"{place},{action}\n" for place, action in zip(places, actions.split(), strict=False))


@pytest.fixture(scope="module")
def sums():
    return asking("%left +\n%left *")


@pytest.mark.parametrize(
    ("declarations", "actions"),
    [
        ("", "s s s s"),
        ("%left +\n%left *", "r1 s r2 r2"),
        ("%left + *", "r1 r1 r2 r2"),
        ("%nonassoc +\n%right *", "error s r2 s"),
        ("%left +", "r1 s s s"),
    ],
)
def test_the_declarations_decide_and_otherwise_the_shift_wins(declarations, actions):
    question = asking(declarations)
    assert question.grade(answer(actions))[:2] == (4, 4)
    check_contract(question, "none", answer("r2 error"))


def test_prec_lends_a_rule_another_precedence():
    question = asking("%left -\n%left *\n%right NEG", "E -> E * E | - E %prec NEG | a")
    assert question.grade("- E,*,reduce E -> - E\nE * E,*,reduce").score == 1
    assert "precedence of `NEG`" in question.messages("- E,*,shift\nE * E,*,reduce")[0]


def test_between_reductions_the_earlier_rule_wins():
    question = Question(LECTURES["call-or-assign"]["grammar"], "resolve", method="slr1")
    assert question.grade("id,$,S -> id").score == 1
    assert [faults(question.grade(f"id,$,{action}"))[0][0] for action in ("r3", "reduce", "r1/r3", "")] == [
        "wrong-action-earlier-rule",
        "missing-rule",
        "several-actions",
        "missing-action",
    ]


@pytest.mark.parametrize("action", ["shift", "Shift.", "s", "s5", "shift e"])
def test_the_else_goes_to_the_nearer_if(action):
    assert Question(LECTURES["dangling-else"]["grammar"], "resolve").grade(f"i S,e,{action}").score == 1


@pytest.mark.parametrize("action", ["3", "left", "reduce Q -> a"])
def test_an_unreadable_action_is_refused_with_its_place(sums, action):
    with pytest.raises(InputError) as raised:
        sums.grade(f"E+E,+,{action}")
    assert raised.value.place == ("1", "action")


def test_one_wrong_action_costs_one_unit(sums):
    outcome = sums.grade(answer("r r r r"))
    assert (outcome[:2], faults(outcome)) == ((3, 4), [("wrong-action-lookahead-tighter", "2", "action")])


@pytest.mark.parametrize(
    ("actions", "name"),
    [
        ("s s s s", "declarations-ignored"),
        ("r r s r", "levels-reversed"),
        ("s s r s", "associativity-swapped"),
    ],
)
def test_a_misreading_of_the_declarations_is_named_once(sums, actions, name):
    assert faults(sums.grade(answer(actions))) == [(f"misconception-{name}", "", "")]


def test_a_conflict_overlooked_in_the_part_before_costs_nothing_more(sums):
    listed = Question(SUMS, "conflicts", method="lalr1").grade(answer("s/r s/r s/r"))
    assert [sums.grade(answer("r s r"), *earlier).score for earlier in ([], [listed])] == [0.75, 1]


def bisons_choices(report):
    """Rows of an answer: the cells that Bison settles by a declaration, or where it brackets a loser."""
    prefixes = {"0": ""}
    for state, text in re.findall(r"^State (\d+)\n(.*?)(?=^State \d+$|\Z)", report, re.MULTILINE | re.DOTALL):
        for symbol, target in re.findall(r"^ +(\S+) +(?:shift, and )?go to state (\d+)", text, re.MULTILINE):
            if state in prefixes:
                prefixes.setdefault(target, f"{prefixes[state]} {symbol}")
        contested = {
            *re.findall(r"^ +(\S+) +\[", text, re.MULTILINE),
            *re.findall(r"and token (\S+) resolved", text),
        }
        cells = re.findall(r"^ +(\S+) +(shift|error|reduce using rule \d+)", text, re.MULTILINE)
        for symbol in sorted(contested) if state in prefixes else ():
            actions = sorted(
                (action for name, action in cells if name == symbol), key=lambda word: word != "error"
            )
            yield prefixes[state] or "ε", symbol, actions[0].replace(" using", "")


@pytest.mark.parametrize("method", LR_TYPES)
@settings(seeded(12), phases=[Phase.generate])
@given(grammar=grammars_with_precedence())
def test_the_winners_are_bisons(tmp_path_factory, method, grammar):
    program, folder = require("bison"), tmp_path_factory.mktemp("bison")
    (folder / "g.y").write_text(yacc_source(grammar))
    options = [
        "-Wnone",
        "--report=state,solved",
        f"-Dlr.type={LR_TYPES[method]}",
        "-Dlr.default-reduction=accepting",
    ]
    if subprocess.run([program, *options, "g.y"], cwd=folder, env={"LC_ALL": "C"}, check=False).returncode:
        require("bison 3")  # macOS ships 2.3, which lacks these options
    report = (folder / "g.output").read_text()
    question = Question(grammar, "resolve", "yacc", method=method)
    outcome = question.grade(as_csv(bisons_choices(report)))
    assert outcome.agreed
    # Bison leaves out the states that precedence has cut off.
    is_complete = len(re.findall(r"^State \d+$", report, re.MULTILINE)) == question.kind.analysis.state_count(
        method
    )
    assert {finding.code for finding in outcome.findings} <= (set() if is_complete else {"missing-conflict"})


def test_the_winner_in_the_students_own_table_is_carried(sums):
    table = Question(sums.kind.analysis.grammar, "lr-table", method="lalr1").grade(
        "state,+,*,a,$,E\n0,,,s2,,1\n1,s3,s4,,acc,\n2,r3,r3,,r3,\n3,,,s2,,5\n4,,,s2,,6\n5,r1,r1,,r1,\n6,r2,r2,,r2,"
    )
    outcome = sums.grade(answer("r1 r1 r2 r2"), table)
    assert (outcome.score, outcome.carried) == (1, [("2", "action")])
    assert [sums.grade(answer(each), table).score for each in ("r1 s r2 r2", "r1 error r2 r2")] == [1, 0.75]
