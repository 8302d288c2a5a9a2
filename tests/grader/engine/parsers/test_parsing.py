"""The general parser, the sentences and the table-driven machines, against a plain enumeration."""

from itertools import islice, product

from hypothesis import assume, given

from grader.engine.analysis import Analysis
from grader.engine.derivations.chart import parse
from grader.engine.grammars.sentences import sentences_by_length
from grader.engine.parsers.disagreement import shortest_disagreement
from grader.engine.parsers.machines import LLMachine, LRMachine
from tests.grader.plain import sentences
from tests.grader.spaced import grammar_of
from tests.grader.strategies import grammars, presets, randoms, seeded


def all_strings(grammar, longest):
    return [string for length in range(longest + 1) for string in product(grammar.terminals, repeat=length)]


def is_tree_of(tree, grammar):
    rules = {(rule.head, rule.body) for rule in grammar.rules}
    inner = (node for node in tree.preorder() if node.children is not None)
    return all((node.symbol, tuple(child.symbol for child in node.children)) in rules for node in inner)


@seeded(80)
@given(grammars())
def test_sentences_come_complete_and_by_length(grammar):
    expected = sentences(grammar, 4)
    found = list(islice(sentences_by_length(grammar, 10**6), 5))
    assert found == [{each for each in expected if len(each) == length} for length in range(5)]


def test_the_enumeration_ends_when_its_effort_is_spent():
    assert 5 < len(list(sentences_by_length(grammar_of("S -> a S | b S | ε"), 10_000))) < 14


@seeded(60)
@given(grammars())
def test_the_chart_parses_exactly_the_language_with_valid_different_trees(grammar):
    language = sentences(grammar, 3)
    for string in all_strings(grammar, 3):
        trees = parse(grammar, string, most=2).trees
        assert bool(trees) == (string in language)
        assert len(set(trees)) == len(trees)
        assert all(tree.frontier() == string and is_tree_of(tree, grammar) for tree in trees)


def test_sums_have_catalan_many_trees():
    grammar = grammar_of("E -> E + E | a")
    counts = [len(parse(grammar, "+".join("a" * terms), most=99).trees) for terms in range(1, 6)]
    assert counts == [1, 1, 2, 5, 14]


def test_a_sentential_form_is_parsed_and_a_bad_one_is_read_up_to_its_error():
    grammar = grammar_of("S -> a S b | ε")
    assert [bool(parse(grammar, form).trees) for form in ("S", "aSb", "aS")] == [True, True, False]
    assert parse(grammar, "aabab").readable == 3


def lr_rows(analysis):
    table = analysis.table("lr1")
    return [table.row(state) for state in range(len(table))]


def plain_lr_accepts(rows, rules, string, end):
    stack, rest = [0], [*string]
    for _ in range(500):
        match rows[stack[-1]].get(rest[0] if rest else end):
            case [("accept", _)]:
                return not rest
            case [("shift", state)]:
                stack, rest = [*stack, state], rest[1:]
            case [("reduce", number)] if len(rules[number].body) < len(stack):
                stack = stack[: len(stack) - len(rules[number].body)]
                if rules[number].head not in rows[stack[-1]]:
                    return False
                stack.append(rows[stack[-1]][rules[number].head][0].number)
            case _:
                return False
    return False


@seeded(120)
@given(grammars(useful=True), presets, randoms())
def test_the_string_that_a_spoiled_table_treats_wrongly_is_the_shortest(grammar, convention, random):
    analysis = Analysis(grammar, convention)
    assume(analysis.is_in("lr1"))
    rules, end, spoiled = analysis.augmented_rules, analysis.terminals.end, lr_rows(analysis)
    row = random.choice([row for row in spoiled if row])
    symbol = random.choice(list(row))
    if row[symbol][0].kind in ("shift", "goto") and random.random() < 0.7:
        row[symbol] = [row[symbol][0]._replace(number=random.randrange(len(spoiled)))]
    else:
        del row[symbol]
    found = shortest_disagreement(
        LRMachine(spoiled, rules), LRMachine(lr_rows(analysis), rules), grammar.terminals, end
    )
    language = sentences(grammar, 4)
    wrong = [
        each
        for each in all_strings(grammar, 4)
        if plain_lr_accepts(spoiled, rules, each, end) != (each in language)
    ]
    if wrong:
        assert found.string in wrong
        assert (len(found.string), found.is_accepted) == (len(wrong[0]), found.string not in language)
    else:
        assert found is None or len(found.string) > 4


def test_an_ll_table_that_loops_rejects():
    grammar = grammar_of("S -> a | S a")
    finish, recurse = grammar.rules
    looping, right = (LLMachine({("S", "a"): [rule]}, "S", "$") for rule in (recurse, finish))
    assert shortest_disagreement(looping, right, ["a"], "$") == (("a",), False)
