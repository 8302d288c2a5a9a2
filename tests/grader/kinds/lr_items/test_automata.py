"""lr-automaton, item-nfa and merge-states."""

import pytest
from hypothesis import given

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import PRESETS
from grader.engine.item_sets.item_nfa import item_nfa
from grader.notation.errors import InputError
from grader.notation.item_printing import write_listed, write_lr_item
from tests.grader import plain
from tests.grader.kinds.asking import Question, as_csv, check_contract, faults, lost, rows_of
from tests.grader.kinds.lr_items.test_item_sets import PAIRS, SUMS, written
from tests.grader.lectures import each_lecture_with
from tests.grader.strategies import awkward_grammars, grammars, methods, presets, randoms, seeded

LEFT_SUM = "E -> E + n | n"
NOT_LALR = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c"
DFA = """\
I5 | E' -> .E; E -> .E+n; E -> .n | E -> I1, n -> I2
I1 | E' -> E.; E -> E.+n | on + go to 3
I2 | E -> n. |
I3 | E -> E+.n | goto(I3, n) = I4
I4 | E -> E+n. |
"""
NFA = """\
1 | E' -> .E | E: 2, eps: 3, 7
2 | E' -> E. |
3 | E -> .E+n | E -> 4; ε -> {3, 7}
4 | E -> E.+n | + 5
5 | E -> E+.n | n -> 6
6 | E -> E+n. |
7 | E -> .n | n -> 8
8 | E -> n. |
"""


def textbook_rows(grammar, convention, method, random):
    lr = plain.LR(grammar, convention)
    table = lr.table(method)
    labels = random.sample(range(999), len(table.states))
    rows = [
        [
            label,
            [written(lr, item) for item in sorted(items)],
            [
                f"{on} -> {labels[to]}"
                for on, cell in row.items()
                for kind, to in cell
                if kind in ("shift", "goto")
            ],
        ]
        for label, items, row in zip(labels, *table, strict=True)
    ]
    return random.sample(rows, len(rows))


def as_text(rows):
    return as_csv([[label, "\n".join(items), ", ".join(moves)] for label, items, moves in rows])


@each_lecture_with("states")
def test_the_lectures_state_counts(lecture):
    for method, count in lecture["states"].items():
        question = Question(lecture["grammar"], "lr-automaton", method=method)
        assert len(rows_of(question.solution)) == count + 1


@each_lecture_with("lr0_items")
def test_the_lectures_item_counts(lecture):
    assert len(rows_of(Question(lecture["grammar"], "item-nfa").solution)) == lecture["lr0_items"] + 1


@seeded(25)
@given(grammars(useful=True), presets, methods, randoms())
def test_any_numbering_earns_full_marks_and_one_slip_costs_once(grammar, convention, method, random):
    question = Question(grammar, "lr-automaton", convention, method=method)
    rows = textbook_rows(grammar, convention, method, random)
    assert question.grade(as_text(rows)).score == 1
    moves = random.choice([moves for _, _, moves in rows if moves])
    symbol, _, target = moves.pop().split()
    moves.append(f"{symbol} -> {next(label for label, _, _ in rows if str(label) != target)}")
    assert lost(question.grade(as_text(rows))) == 1
    check_contract(question, as_text(rows), as_text(rows[1:]))


@pytest.mark.parametrize(
    ("answer", "units", "fault"),
    [
        (DFA.replace("; E -> .n", ""), 1, ("missing-item-predicted", "1", "items")),
        (DFA.replace(", n -> I2", ""), 1, ("missing-transition", "1", "transitions")),
        (DFA.replace("E -> n. |", "E -> n. | + 3"), 1, ("extra-transition", "3", "transitions")),
        (DFA.replace("I3 | E -> E+.n | goto(I3, n) = I4", ""), 2, ("missing-state", "", "")),
        (DFA + "9 | E -> .n | n 2", 2, ("extra-state", "6", "state")),
        (DFA + "9 | ∅ | n 9, + 9", 1, ("empty-state", "6", "state")),
    ],
)
def test_a_fault_costs_only_its_own_units(answer, units, fault):
    question = Question(LEFT_SUM, "lr-automaton")
    assert (lost(question.grade(answer)), faults(question.grade(answer))) == (units, [fault])
    check_contract(question, answer)


def test_edges_into_a_duplicated_state_are_right():
    question = Question(PAIRS, "lr-automaton")
    outcome = question.grade(question.solution.replace("d → 4", "d → 9", 1) + "9,C -> d .,")
    assert (lost(outcome), [finding.code for finding in outcome.findings]) == (1, ["duplicate-state"])


def test_the_empty_set_is_optional_where_it_counts_as_a_state():
    question = Question(LEFT_SUM, "lr-automaton", PRESETS["dragon"]._replace(empty_state=True))
    with_trap = DFA.replace("E -> n. |", "E -> n. | n 9, + ∅") + "9 | {} | n 9"
    assert question.grade(DFA).score == question.grade(with_trap).score == 1
    check_contract(question)


def test_kernels_may_come_with_their_closure_and_later_parts_get_it():
    question = Question(LEFT_SUM, "lr-automaton", kernels=True)
    outcome = question.grade(DFA.replace("; E -> .E+n; E -> .n", ""))
    assert outcome.score == question.grade(DFA).score == 1
    assert (outcome.work.label_of[0], set(outcome.work.items[0])) == ("5", {(0, 0), (1, 0), (2, 0)})
    assert rows_of(outcome.solution)[1] == ["5", "E' → • E", "E → 1, n → 2"]


def test_an_automaton_of_one_round_closures_is_named_once():
    answer = "0 | S' -> .S; S -> .Ab | S 1, A 2\n1 | S' -> S. |\n2 | S -> A.b | b 3\n3 | S -> Ab. |"
    outcome = Question("S -> A b\nA -> a", "lr-automaton").grade(answer)
    assert (faults(outcome), lost(outcome)) == ([("misconception-one-round", "", "")], 1)
    assert (outcome.wrong, outcome.carried) == ([("1", "items")], [("1", "transitions")])


@pytest.mark.parametrize(
    ("asked", "built", "code"),
    [("lr1", "lalr1", "merged"), ("lalr1", "lr1", "not-merged"), ("lr1", "lr0", "no-lookaheads")],
)
def test_the_other_automaton_is_named_once(asked, built, code):
    answer = Question(PAIRS, "lr-automaton", method=built).solution
    assert faults(Question(PAIRS, "lr-automaton", method=asked).grade(answer)) == [
        (f"misconception-{code}", "", "")
    ]


def test_a_table_keeps_the_numbers_of_the_students_automaton():
    own = Question(LEFT_SUM, "lr-automaton").grade(DFA)
    table = Question(LEFT_SUM, "lr-table", method="slr1").grade("state,n,+,$,E\n5,s2,,,1", own)
    assert ["3", "s4"] in [row[:1] + [cell for cell in row[1:] if cell] for row in rows_of(table.solution)]


def test_an_unfinished_automaton_is_no_misconception():
    question = Question(SUMS, "lr-automaton")
    outcome = question.grade(as_csv(rows_of(question.solution)[:5]))
    assert {finding.code for finding in outcome.findings} == {"missing-state"}


@pytest.mark.parametrize(
    ("answer", "units", "code"),
    [
        (NFA.replace("eps: 3, 7", "eps: 3"), 1, "missing-epsilon-edge"),
        (NFA.replace("+ 5", "+ 6"), 1, "wrong-target"),
        (NFA.replace("+ 5", "+ 5, ε 7"), 1, "extra-edge"),
        (NFA.replace("E+.n", "E.+n"), 1, "wrong-item"),
        (NFA.replace("E+.n", "E+.E"), 1, "not-an-item"),
        (NFA.replace("7 | E -> .n | n -> 8", ""), 2, "missing-state"),
        (NFA + "9 | E -> n. |", 1, "duplicate-state"),
    ],
)
def test_a_slip_in_the_nfa_costs_once(answer, units, code):
    question = Question(LEFT_SUM, "item-nfa")
    assert question.grade(NFA)[:2] == (17, 17)
    assert (lost(question.grade(answer)), [fault[0] for fault in faults(question.grade(answer))]) == (
        units,
        [code],
    )
    check_contract(question, answer)


@seeded(30)
@given(grammars(), presets)
def test_the_subsets_of_the_nfa_are_the_lr0_automaton(grammar, convention):
    nfa = item_nfa(Analysis(grammar, convention))

    def after(items, symbol):
        return {target for item in items for on, target in nfa[item] if on == symbol}

    def closed(items):
        return frozenset(plain.closed(items, lambda found: after(found, None)))

    symbols = [*grammar.symbols, convention.end_marker]
    subsets = plain.closed(
        {closed({next(iter(nfa))})},
        lambda found: (closed(after(each, on)) for each in found for on in symbols),
    )
    states = plain.LR(grammar, convention).table("lr0").states
    cores = {item.core for item in nfa}
    assert {frozenset(item.core for item in each) for each in subsets if each} == {
        frozenset(item[:2] for item in state) & cores for state in states
    }
    shown = next(
        step
        for step in Question(grammar, "item-nfa", convention).kind.worked({})
        if "subset" in step.message.spans()[0].text
    )
    first = convention.first_state
    assert {row[1] for row in shown.exhibit.rows} == {
        ", ".join(str(n) for n, item in enumerate(nfa, first) if item in each) for each in subsets if each
    }


@pytest.mark.parametrize(
    "answer", ["a c, b c | d, e", "bc and ac | reduce/reduce on e and d", "ac; bc | d/e"]
)
def test_states_to_merge_may_be_named_by_prefixes(answer):
    assert Question(NOT_LALR, "merge-states").grade(answer)[:2] == (4, 4)


def test_merging_faults_have_reasons():
    question = Question(NOT_LALR, "merge-states")
    assert faults(question.grade("ac, bc, aA | d, c")) == [
        ("wrong-member", "1", "states"),
        ("extra-conflict", "1", "conflicts"),
        ("missing-conflict", "1", "conflicts"),
    ]
    assert not question.kind.given
    check_contract(question, "none", "ac, cc | d", "ac, bc | shift/reduce on d", "ac, bc |")
    with pytest.raises(InputError, match="prefix"):
        question.grade("3, 6 |")


def test_listed_states_are_named_by_number():
    question = Question(PAIRS, "merge-states", list_states=True)
    assert len(question.kind.given) == 10
    assert question.grade("I3, I6 |\n4 and 7 | none\n8 9 |").score == 1


def test_merging_uses_the_students_numbers_and_follows_their_lookaheads():
    automaton, question = Question(NOT_LALR, "lr-automaton", method="lr1"), Question(NOT_LALR, "merge-states")
    rows = rows_of(automaton.solution.replace("6", "66"))
    labels = ", ".join(label for label, items, _ in rows if "A → c •" in items)
    assert question.grade(f"{labels} | d, e", automaton.grade(as_csv(rows))).score == 1
    own = automaton.grade(as_csv(rows).replace("A → c •, e", "A → c •, $"))
    outcome = question.grade(f"{labels} | d", own)
    assert (outcome.score, list(outcome.carried)) == (1, [("1", "conflicts")])
    assert rows_of(outcome.solution)[1] == [labels, "d/e"]


@seeded(25)
@given(grammars(useful=True), presets)
def test_merging_leaves_as_many_states_as_lalr_has(grammar, convention):
    lr = plain.LR(grammar, convention)
    groups = rows_of(Question(grammar, "merge-states", convention, list_states=True).solution)[1:]
    assert sum(states.count(",") for states, _ in groups) == len(lr.table("lr1").rows) - len(
        lr.table("lalr1").rows
    )


@pytest.mark.parametrize(
    "kind", ["closure", "goto", "lr-automaton", "item-nfa", "merge-states", "viable-prefix"]
)
@seeded(15)
@given(awkward_grammars(), presets, randoms())
def test_solutions_read_back_and_garbled_ones_are_graded_or_refused(kind, grammar, convention, random):
    analysis, method = Analysis(grammar, convention), random.choice(("lr0", "lr1"))
    items = write_lr_item(analysis, (0, 0), [analysis.terminals.end])
    symbol = write_listed(random.choice(sorted(grammar.symbols)))
    options = {"method": method, "items": items, "symbol": symbol}
    if kind == "viable-prefix":
        options = {"method": method, "prefixes": ["ε", symbol]}
    question = Question(grammar, kind, convention, **options)
    check_contract(question)
    for _ in range(4):
        text = list(question.solution)
        text[random.randrange(len(text))] = random.choice(["", *"\n,;/|\"'({[]:.•ε$S1²", "->", "9" * 5000])
        try:
            outcome = question.grade("".join(text))
        except InputError as error:
            assert error.line  # noqa: PT017
        else:
            assert bool(question.messages("".join(text))) == (outcome.score < 1)


@pytest.mark.parametrize("slip", ["c", "c/d/$"])
def test_a_lookahead_slip_is_charged_only_where_it_arises(slip):
    question = Question(PAIRS, "lr-automaton", method="lr1")
    outcome = question.grade(question.solution.replace("c/d", slip))
    assert (lost(outcome), {finding.place for finding in outcome.findings}) == (2, {("1", "items")})
    assert outcome.carried


def test_a_state_that_follows_from_a_missing_item_is_carried():
    answer = """\
0 | E' -> .E; E -> .T+E; E -> .T; T -> .x | E 1, T 2, x 3
1 | E' -> E. |
2 | E -> T.+E; E -> T. | + 4
3 | T -> x. |
4 | E -> T+.E; E -> .T+E; T -> .x | E 5, T 6, x 3
5 | E -> T+E. |
6 | E -> T.+E | + 4"""
    outcome = Question("E -> T + E | T\nT -> x", "lr-automaton").grade(answer)
    assert (lost(outcome), faults(outcome)) == (1, [("missing-item-predicted", "5", "items")])


def test_a_tiny_automaton_or_one_without_lookaheads_carries_nothing():
    question = Question(PAIRS, "lr-automaton", method="lalr1")
    assert question.grade("0 | S' -> .S, $ | S 1\n1 | S' -> S., $ |").score < 0.1
    assert question.grade(Question(PAIRS, "lr-automaton").solution).score < 0.3


def test_an_lalr_table_follows_the_students_lr1_automaton():
    automaton = Question(PAIRS, "lr-automaton", method="lr1")
    own = automaton.grade(automaton.solution.replace("c/d", "c"))
    table = (
        "state,c,d,$,S,C\n0,s36,s47,,1,2\n1,,,acc,,\n2,s36,s47,,,5\n"
        "36,s36,s47,,,89\n47,r3,,r3,,\n5,,,r1,,\n89,r2,,r2,,"
    )
    question = Question(PAIRS, "lr-table", method="lalr1")
    assert (lost(question.grade(table)), lost(question.grade(table, own))) == (2, 0)


def test_accept_may_stand_among_the_transitions():
    question = Question(LEFT_SUM, "lr-automaton")
    assert question.grade(DFA.replace("on + go to 3", "accept, + -> 3")).score == 1
    assert question.grade(DFA.replace("on + go to 3", "+ -> 3; acc")).score == 1


@pytest.mark.parametrize(
    "answer", ["3,6\n4,7\n8,9", "3,,6\n,\n4,7\n8,9", "3, 6 | none\n4,7\n8 9,", "0\n3,6\n4,7|\n5\n8,9"]
)
def test_groups_need_no_bar_and_a_lone_state_is_skipped(answer):
    assert Question(PAIRS, "merge-states", list_states=True).grade(answer)[:2] == (6, 6)


def test_two_cores_in_one_row_are_no_split_group():
    outcome = Question(PAIRS, "merge-states", list_states=True).grade("3,6,4,7 |\n8,9 |")
    assert faults(outcome) == [("wrong-member", "1", "states")] * 2


def test_a_bare_line_is_parted_where_its_lookaheads_begin_or_refused():
    question = Question(NOT_LALR, "merge-states")
    assert question.grade("ac,bc,d,e").score == 1
    for answer, advice in (("ac,bc,a", "a state or a lookahead"), ("ac\nbc", "one state")):
        with pytest.raises(InputError, match=advice):
            question.grade(answer)


@pytest.mark.parametrize("start", ["E'", "S", "E0", "Start"])
def test_rule_0_may_have_any_fresh_head_and_a_trailing_marker(start):
    answer = DFA.replace("E' -> .E;", "E' -> . E $;").replace("E' -> E.;", "E' -> E.$;").replace("E'", start)
    assert Question(LEFT_SUM, "lr-automaton").grade(answer).score == 1


@pytest.mark.parametrize("item", ["S' -> . S $", "S' -> . S $, $", "S' -> . S $, ?", "S' -> . S  $"])
def test_a_trailing_marker_is_rule_0s_lookahead(item):
    question = Question(PAIRS, "closure", method="lr1", items="S' -> . S, $")
    assert question.grade(f"{item}\nS -> .CC, $\nC -> .cC | .d, c/d").score == 1
