import pytest
from hypothesis import given

from grader.notation.errors import InputError
from tests.grader import plain
from tests.grader.kinds.asking import Question, as_csv, faults, lost, with_cell
from tests.grader.lectures import LECTURES
from tests.grader.strategies import grammars, presets, randoms, seeded

PARENTHESES, TABLE = LECTURES["parentheses"]["grammar"], LECTURES["parentheses"]["ll1_table"]


@pytest.fixture(scope="module")
def parentheses():
    return Question(PARENTHESES, "ll-table")


def test_the_lectures_table_earns_full_marks(parentheses):
    assert parentheses.grade(TABLE).score == 1


@seeded(80)
@given(grammars(useful=True), presets, randoms())
def test_the_textbook_table_earns_full_marks_in_any_order_and_spelling(grammar, convention, random):
    def spelled(number):
        _, head, body, _ = grammar.rules[number - 1]
        written = random.choice(["", " "]).join(body) or "ε"
        return random.choice([str(number), f"{head} -> {written}", f"{head}→{written}", written])

    table = plain.ll_table(grammar, convention.end_marker)
    columns, heads = [*grammar.terminals, convention.end_marker], list(grammar.nonterminals)
    random.shuffle(columns)
    random.shuffle(heads)
    joint = random.choice(["/", ", ", " | ", "\n"])
    rows = [
        [head, *(joint.join(map(spelled, table.get((head, name), []))) for name in columns)] for head in heads
    ]
    assert Question(grammar, "ll-table", convention).grade(as_csv([["", *columns], *rows])).score == 1


@pytest.mark.parametrize("text", ["2", "(2)", "r2", "2: S -> ε", "S ->", "S ::= eps", "S → λ", "ε"])
def test_the_spelling_of_a_rule_makes_no_difference(parentheses, text):
    assert parentheses.grade(with_cell(TABLE, "S", ")", text)).score == 1


def test_the_slides_misprint_is_wrong_but_readable():
    answer = ",a,b,$\nS,S → aA,S → bB,\nA,A → Sa / A → ε,A → Sa / A → ε,A → ε\nB,B → Sb / B → ε,A → Sb / B → ε,B → ε"
    outcome = Question(LECTURES["palindromes"]["grammar"], "ll-table").grade(answer)
    assert (outcome.agreed, outcome.total) == (7, 8)
    assert faults(outcome) == [("no-such-rule", "B", "b"), ("missing-rule", "B", "b")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("column", "text", "code", "reason"),
    [
        ("(", "", "missing-rule", "`S ⇒ ( S ) S`"),
        (")", "", "missing-vanishing-rule", "`S ⇒ ( S ) S`"),
        ("$", "", "missing-rule-at-end", "`S ⇒ ε`"),
        ("$", "1/2", "extra-rule", "cannot begin with `$`"),
        ("(", "1/2", "extra-vanishing-rule", "`(` cannot follow `S`"),
        ("(", "1/99", "no-such-rule", "`99`"),
    ],
)
def test_a_spoiled_cell_costs_one_cell_and_has_a_reason(parentheses, column, text, code, reason):
    answer = with_cell(TABLE, "S", column, text)
    outcome = parentheses.grade(answer)
    assert (lost(outcome), outcome.total, faults(outcome)) == (1, 3, [(code, "S", column)])
    assert reason in parentheses.messages(answer)[0]


def test_filling_in_everything_gains_little():
    question = Question("S -> a b c d", "ll-table")
    assert question.grade(",a,b,c,d,$\nS,1,1,1,1,1").score == 1 / 5


@pytest.mark.parametrize("text", ["S -> x", "Q -> ε", "?"])
def test_an_unknown_symbol_is_refused_with_its_place(parentheses, text):
    with pytest.raises(InputError) as raised:
        parentheses.grade(with_cell(TABLE, "S", ")", text))
    assert (raised.value.line, raised.value.place) == (2, ("S", ")"))


@pytest.mark.parametrize("row", ["S,1,2,3", "S,S -> 0 S,S -> 1 S,S -> ε", "S,0S,1S,ε"])
def test_digits_as_terminals_leave_rule_numbers_usable(row):
    assert Question("S -> 0 S | 1 S | ε", "ll-table").grade(f",0,1,$\n{row}").score == 1


@pytest.mark.parametrize("cell", ["1\nS -> b", "a\nb", "S -> a\nS -> b"])
def test_each_line_of_a_cell_is_a_rule(cell):
    question = Question("S -> a | b | a b", "ll-table")
    (finding,) = question.grade(as_csv([["", "a", "b"], ["S", f"{cell}\n3", "2"]])).findings
    assert (finding.code, finding.params["rule"]) == ("extra-rule", "S → b")


@pytest.mark.parametrize("table", ["a,b,$\nS,1,2,", 'M, a, b, $\nS, "S -> a", "S -> b",'])
def test_a_header_without_its_corner_or_with_padding_keeps_its_columns(table):
    assert Question("S -> a | b", "ll-table").grade(table).score == 1


def test_an_empty_table_is_right_where_no_rule_can_be_chosen():
    assert Question("S -> S a", "ll-table").grade("").score == 1


def test_a_slash_between_rules_joins_them_even_if_it_could_end_the_first():
    assert Question("S -> a | a /", "ll-table").grade(",a\nS,S -> a / S -> a /").score == 1


@pytest.mark.parametrize(
    ("cells", "score"), [("0S,1", 1), ("1,2", 1), ("2,1", 1 / 2), ("1,1/2", 1 / 2), ("1,r1", 1 / 2)]
)
def test_digits_are_a_number_or_a_body_as_fits_the_cell(cells, score):
    assert Question("S -> 0 S | 1", "ll-table").grade(f",0,1\nS,{cells}").score == score
