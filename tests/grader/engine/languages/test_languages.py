from hypothesis import given

from grader.engine.grammars.grammar import Grammar, Production
from grader.engine.languages import language, regular
from grader.engine.languages.comparison import compare
from grader.engine.languages.language import Language
from grader.engine.languages.samples import samples_of
from tests.grader import plain
from tests.grader.spaced import grammar_of
from tests.grader.strategies import grammars, randoms, seeded

MANY = " | ".join(f"t{number} L" for number in range(30))


def compared(expected, offered):
    return compare(Language(grammar_of(expected)), Language(grammar_of(offered)))


@seeded(25)
@given(grammars(useful=True), randoms())
def test_the_difference_is_real_and_no_string_is_shorter(grammar, random):
    rules = [Production(rule.head, rule.body) for rule in grammar.rules]
    position = random.randrange(len(rules))
    rules[position] = rules[position]._replace(body=rules[position].body[1:])
    changed = Grammar(rules)
    wanted, offered = plain.sentences(grammar, 4), plain.sentences(changed, 4)
    difference = compare(Language(grammar), Language(changed)).difference
    if wanted == offered:
        assert difference is None or len(difference.string) > 4
    else:
        assert difference.string in (wanted - offered if difference.is_missing else offered - wanted)
        assert (len(difference.string), difference.is_shortest) == (min(map(len, wanted ^ offered)), True)


@seeded(30)
@given(grammars())
def test_samples_are_sentences(grammar):
    assert {sample for sample in samples_of(grammar) if len(sample) <= 4} <= plain.sentences(grammar, 4)


def test_samples_use_each_rule_under_and_beside_each_other():
    samples = samples_of(grammar_of("S -> A x A\nA -> a | b | ( S )"))
    assert {"axa", "axb", "bxa", "bxb", "(bxb)xa", "ax(bxb)", "(bxb)x(bxb)"} <= set(map("".join, samples))


def test_right_linear_grammars_are_told_apart_far_beyond_the_listing():
    comparison = compared("S -> a S | ε", f"S -> {'a ' * 200} b | a S | ε")
    assert comparison.is_exact
    assert comparison.difference == ((*"a" * 200, "b"), False, True)


def test_a_left_linear_grammar_is_proved_equal_to_a_right_linear_one():
    comparison = compared("S -> S a b | c", "S -> c T\nT -> a U | ε\nU -> b T")
    assert (comparison.difference, comparison.is_exact) == (None, True)


def test_automata_that_are_too_large_fall_back_on_the_search(monkeypatch):
    monkeypatch.setattr(regular, "MAX_STEPS", 1)
    comparison = compared("S -> a S | ε", "S -> a a S | a | ε")
    assert (comparison.difference, comparison.is_exact, comparison.length) == (None, False, 30)


def test_with_many_terminals_samples_find_a_difference_in_one_context():
    common = f"S -> L | begin if x then A else B end\nL -> {MANY} | ε\nA -> p | q\n"
    comparison = compared(common + "B -> A", common + "B -> p")
    string, is_missing, is_shortest = comparison.difference
    assert comparison.length < 7
    assert (string[-2], len(string), is_missing, is_shortest) == ("q", 8, True, False)


def test_a_sampled_difference_is_shrunk():
    common = f"L -> {MANY} | ε\nM -> m M | ε\n"
    deep = "S -> L | ( ( ( N ) ) )\nN -> m M | ε\n" + common
    shallow = "S -> L | ( ( ( N ) ) )\nN -> ε | m | m m | m m m\n" + common
    assert "".join(compared(deep, shallow).difference.string) == "(((mmmm)))"


def test_samples_that_cannot_be_parsed_in_time_are_counted_and_prove_nothing(monkeypatch):
    monkeypatch.setattr(language, "PARSING_EFFORT", 0)
    comparison = compared("S -> ( S ) S | ε", "S -> S S | ( S ) | ε")
    assert (comparison.difference, comparison.samples) == (None, 0)
    assert comparison.undecided


def test_an_exponentially_long_sentence_is_never_built():
    doubling = "\n".join(f"A{n} -> A{n + 1} A{n + 1}" for n in range(80)) + "\nA80 -> a"
    assert samples_of(grammar_of(doubling)) == []
