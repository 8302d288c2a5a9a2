"""The top-down kinds for k = 2 and 3, and FIRST of strings."""

from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from grader.notation.errors import InputError
from tests.grader import plain
from tests.grader.kinds.asking import Question, as_csv, check_contract, faults, lost, with_cell
from tests.grader.lectures import LECTURES
from tests.grader.plain_k import Lookaheads, accepts, has_conflict
from tests.grader.strategies import grammars, presets, randoms, seeded

# The usual example of a grammar that is LL(2) but not strong LL(2).
CONTEXTS = "S -> a A a a | b A b a\nA -> b | ε"
STRONG = ",aa,ab,ba,bb\nS,1,1,,2\nA,4,,3/4,3"
FULL = ",aa,ab,ba,bb\nS {$$},1,1,,2\nA {aa},4,,3,\nA {ba},,,4,3"
WIDE = "S -> a A e | b c d\nA -> c | ε"
AN_BN = LECTURES["a-n-b-n"]["grammar"]


def written(members):
    return "{" + ", ".join(sorted("".join(member) or "ε" for member in members)) + "}"


@seeded(25)
@given(grammars(useful=True), presets, st.sampled_from([2, 3]))
def test_the_textbooks_padded_sets_and_table_earn_full_marks(grammar, convention, k):
    textbook = Lookaheads(grammar, k, convention.end_marker)
    for kind, sets in (("first", textbook.first), ("follow", textbook.follow())):
        answer = "\n".join(f"{kind}_{k}({name}) = {written(members)}" for name, members in sets.items())
        assert Question(grammar, kind, convention, k=k).grade(answer).score == 1
    table = textbook.strong_table()
    columns = sorted({column for cells in table.values() for column in cells})
    rows = [[name, *("/".join(map(str, table[name].get(each, ()))) for each in columns)] for name in table]
    answer = as_csv([["", *map("".join, columns)], *rows])
    assert Question(grammar, "ll-table", convention, k=k).grade(answer).score == 1


@seeded(40)
@given(grammars(useful=True), presets, st.sampled_from([2, 2, 3]))
def test_the_textbooks_verdicts_earn_full_marks(grammar, convention, k):
    assume(len(grammar.rules) < 7)
    textbook = Lookaheads(grammar, k)
    holds = {
        f"strong-ll{k}": not has_conflict(textbook.strong_table()),
        f"ll{k}": not has_conflict(textbook.full_table()),
        f"lr{k}": not textbook.lr_conflicts(),
    }
    answer = "\n".join(f"{name}: {verdict}" for name, verdict in holds.items())
    assert Question(grammar, "classify", convention, classes=list(holds)).grade(answer).score == 1


@pytest.mark.parametrize(
    ("kind", "options", "wrong"),
    [
        ("first", {"k": 2}, "S = a, a b b, S, $\nA = b b"),
        ("first", {"strings": ["A a", "ε", "A A"]}, "FIRST(A a) = ε"),
        ("follow", {"k": 3}, "S = a, $ a, a $, ε\nA = $"),
        ("ll-table", {"k": 2}, ",aa,$\nS,2,3"),
        ("ll-table", {"k": 2, "table": "full"}, ",aa\nS {a},1\nS {b},1"),
        ("classify", {"classes": ["strong-ll2", "ll2", "ll3", "lr2"], "evidence": True}, "sll2: no; A, a a"),
    ],
)
def test_each_variant_keeps_the_contract(kind, options, wrong):
    check_contract(Question(CONTEXTS, kind, **options), wrong)


@pytest.mark.parametrize("options", [{"k": 0}, {"k": 4}, {"strings": ["A z"]}])
def test_a_bad_option_is_refused_with_its_key(options):
    with pytest.raises(InputError) as raised:
        Question(CONTEXTS, "first", **options)
    assert raised.value.path[0] in options


def test_sets_for_another_k_are_unreadable():
    with pytest.raises(InputError, match="asks for FIRST_2"):
        Question(AN_BN, "first", k=2).grade("FIRST1(S) = a")


@pytest.mark.parametrize(
    ("kind", "members", "code", "reason"),
    [
        ("first", "ab, ε", "missing-member", "`S ⇒ a S b ⇒ a a S b b`"),
        ("first", "aa, ab, ε, a", "extra-short-member", "does not derive"),
        ("first", "aa, ab, ε, aab", "extra-too-long", "at most 2"),
        ("follow", "bb, $", "missing-last-symbols", "`S ⇒ a S b`"),
        ("follow", "b$, $", "missing-member", "`S ⇒ a S b ⇒ a a S b b`"),
        ("follow", "bb, b$, $, a$", "extra-last-symbols", "never all that is left"),
    ],
)
def test_each_longer_member_is_a_unit_with_a_reason(kind, members, code, reason):
    question, answer = Question(AN_BN, kind, k=2), f"S = {members}"
    assert (lost(question.grade(answer)), faults(question.grade(answer))) == (1, [(code, "S", "")])
    assert reason in question.messages(answer)[0]


def test_first_of_a_string_looks_past_what_can_vanish():
    question = Question(LECTURES["expressions"]["grammar"], "first", strings=["T' E'", "E' )"])
    assert question.grade("first(T'E') = { *, +, ε }\nFIRST_1( E′ ) ) = + )").score == 1
    (message,) = question.messages("FIRST(T' E') = *, ε\nFIRST(E' )) = +, )")
    assert "`T' E' ⇒ E' ⇒ + T E'`" in message


def test_strong_and_full_are_told_apart():
    question = Question(CONTEXTS, "classify", classes=["strong-ll2", "ll2", "strong-ll3"], evidence=True)
    assert question.grade("Strong LL(2): no; M[A, ba]\nfull LL(2): yes\nSLL(3): yes").score == 1
    assert question.grade("strong LL(2): no; A, b b\nLL(2): no\nstrong LL(3): yes").score == 2 / 4


@pytest.mark.parametrize("cell", ["S, ((", "S { $ }, ( (", "S, { ) $ }, (("])
def test_a_conflict_of_the_full_table_needs_no_follow_set(cell):
    question = Question(LECTURES["equalities"]["grammar"], "classify", classes=["ll2"], evidence=True)
    assert question.grade(f"no; {cell}").score == 1


def test_a_second_symbol_of_lookahead_can_make_a_grammar_lr():
    grammar = "G -> G R | R\nR -> id : B\nB -> B id | ε"
    assert Question(grammar, "classify", classes=["lr1", "lr2"]).grade("LR(1): no\nLR(2): yes").score == 1


def test_items_that_clash_on_two_symbols_are_evidence():
    question = Question(
        "S -> A b b c | B b b d\nA -> a\nB -> a", "classify", classes=["lr2", "lr3"], evidence=True
    )
    assert question.grade("LR(2): no; [A -> a ., bb] [B -> a ., b b]\nLR(3): yes").score == 1


def test_the_default_classes_have_one_symbol_of_lookahead_at_most():
    assert (
        str(Question(AN_BN, "classify").kind.question)
        == "Is this grammar LL(1)? LR(0)? SLR(1)? LALR(1)? LR(1)?"
    )


def test_a_missing_short_rule_is_shown_with_what_follows():
    (message,) = Question(CONTEXTS, "ll-table", k=2).messages(with_cell(STRONG, "A", "bb", ""))
    assert "It gives `A ⇒ b`, and `b a` can follow `A`, as in `S ⇒ b A b a`." in message


@pytest.mark.parametrize("label", ["A {aa}", "A, { a a }", "[A, {aa}]", "T(A,{aa})"])
def test_the_spelling_of_a_full_row_makes_no_difference(label):
    answer = FULL.replace("A {aa}", f'"{label}"').replace("{$$}", "{ε}")
    assert Question(CONTEXTS, "ll-table", k=2, table="full").grade(answer).score == 1


def test_the_form_of_a_full_table_does_not_show_its_rows():
    assert not any(map(any, Question(CONTEXTS, "ll-table", k=2, table="full").kind.widget.blank()))


@pytest.mark.parametrize(
    ("answer", "units", "fault"),
    [
        (FULL.replace("A {ba}", '"A {ba, $}"'), 1, ("wrong-follow-set", "A {ba, $}", "")),
        (FULL.replace("A {ba},,,4,3", "A {ab},,4,3,"), 1, ("wrong-follow-set", "A {ab}", "")),
        (FULL.replace("\nA {ba},,,4,3", ""), 3, ("missing-row", "", "")),
        (FULL + "\nA {bb},,,,4", 2, ("extra-row", "A {bb}", "")),
        (FULL.replace("4,3", "4,"), 1, ("missing-local-rule", "A {ba}", "b b")),
    ],
)
def test_a_slip_in_a_full_table_costs_once(answer, units, fault):
    outcome = Question(CONTEXTS, "ll-table", k=2, table="full").grade(answer)
    assert (lost(outcome), faults(outcome)) == (units, [fault])


def test_a_wide_table_is_a_list_of_entries():
    question = Question(WIDE, "ll-table", k=2)
    lines = ['S,"ac, ae",1', "S,bc,S -> b c d", "A,ce,3", "A,e$,ε"]
    assert question.kind.widget.name == "steps"
    assert question.grade("\n".join(lines)).score == 1
    assert question.grade("Symbol,ac,ae,bc,ce,e$\nS,1,1,2,,\nA,,,,3,4").score == 1
    outcome = question.grade("\n".join(["My table", "Row,Lookaheads,Rule", *lines, "A,ce,4"]))
    assert (lost(outcome), [str(question.kind.where(each.place)) for each in outcome.findings]) == (
        1,
        ["Line 5"],
    )


@seeded(50)
@given(grammars(useful=True), st.sampled_from([1, 2, 3]), randoms())
def test_a_mistreated_string_is_one_and_none_is_shorter(grammar, k, random):
    assume(not plain.left_recursive(grammar))
    table = Lookaheads(grammar, k).strong_table()
    cells = table[name := random.choice(grammar.nonterminals)]
    cells[random.choice(sorted(cells))] = random.choice([[], [random.choice(grammar.rules[-2:]).number]])
    used = {number for each in cells.values() for number in each}
    assume(
        all(grammar.rule(each).head == name or not set(grammar.rule(each).body) & set(table) for each in used)
    )
    columns = sorted({column for each in table.values() for column in each})
    rows = [[row, *("/".join(map(str, table[row].get(each, ()))) for each in columns)] for row in table]
    remarks = Question(grammar, "ll-table", k=k).grade(as_csv([["", *map("".join, columns)], *rows])).remarks
    for code, _, params in remarks:
        string = tuple(params["string"].replace("ε", "").split())
        assume(len(string) < 6)
        language = plain.sentences(grammar, len(string))
        assert accepts(table, grammar, k, string) == (string not in language) == (code == "wrongly-accepts")
        shorter = (
            each for length in range(len(string)) for each in product(grammar.terminals, repeat=length)
        )
        assert all(accepts(table, grammar, k, each) == (each in language) for each in shorter)


@pytest.mark.parametrize(
    ("options", "answer", "remark"),
    [
        ({}, with_cell(STRONG, "A", "ba", "3"), ("wrongly-rejects", "b b a")),
        ({}, with_cell(STRONG, "S", "ba", "3"), ("wrongly-accepts", None)),
        ({"table": "full"}, FULL.replace("4,3", "4,"), ("wrongly-rejects", "b b b a")),
    ],
)
def test_a_wrong_table_is_shown_a_string_that_it_mistreats_if_there_is_one(options, answer, remark):
    remarks = Question(CONTEXTS, "ll-table", k=2, **options).grade(answer).remarks
    assert [(each.code, each.params["string"]) for each in remarks] == [remark] * bool(remark[1])
