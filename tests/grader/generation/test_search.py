import json
from itertools import combinations, islice, product

import pytest

import grader
from grader.cli import main
from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import METHODS
from grader.engine.derivations.ambiguity import find_ambiguity
from grader.engine.grammars.convention import DRAGON, PRESETS
from grader.engine.grammars.grammar import Grammar, Production
from grader.generation.canonical import canonical_form
from grader.generation.search import grammars_like
from grader.notation.grammars.grammars import read_grammar
from tests.grader import plain
from tests.grader.generation.test_canonical import by_brute_force
from tests.grader.lectures import LECTURES
from tests.grader.test_cli import in_a_process

LISTS = LECTURES["nested-lists"]["grammar"]
MODELS = {
    "lr0": LISTS,
    "ll1-with-empty-rules": LECTURES["expressions"]["grammar"],
    "tiny": "S -> a S b | ε",
    "lalr-not-slr": LECTURES["assignment"]["grammar"],
    "lr1-not-lalr": "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c",
    "ambiguous": "E -> E + E | E * E | a",
}


def like(text, count, convention=DRAGON):
    return list(islice(grammars_like(Analysis(read_grammar(text), convention), "1"), count))


def plain_facts(grammar, convention=DRAGON):
    """The five verdicts, and the number of LR(0) states."""
    tables = [plain.LR(grammar, convention).table(method) for method in METHODS]
    is_ll1 = not plain.left_recursive(grammar) and all(
        len(cell) < 2 for cell in plain.ll_table(grammar).values()
    )
    verdicts = [all(len(cell) < 2 for row in table.rows for cell in row.values()) for table in tables]
    return [is_ll1, *verdicts], len(tables[0].states)


def assert_alike(grammars, model, convention=DRAGON):
    classes, states = plain_facts(model, convention)
    for grammar in grammars:
        own_classes, own_states = plain_facts(grammar, convention)
        assert own_classes == classes
        assert abs(own_states - states) <= states / 5
        assert not plain.useless(grammar)


@pytest.mark.slow
@pytest.mark.parametrize("text", MODELS.values(), ids=MODELS)
def test_two_hundred_differ_in_structure_and_have_the_models_classes(text):
    model, grammars = read_grammar(text), like(text, 200)
    assert len(set(map(canonical_form, [model, *grammars]))) == 201
    assert_alike(grammars[::10], model)


@pytest.mark.parametrize("preset", ["dragon", "strict", "yacc"])
def test_the_classes_are_those_under_the_given_convention(preset):
    text = LECTURES["blocks"]["grammar"]
    assert_alike(like(text, 15, PRESETS[preset]), read_grammar(text), PRESETS[preset])


def test_empty_rules_and_left_recursion_are_kept():
    for grammar in like("G -> G R | R\nR -> id : B ;\nB -> B id | ε", 40):
        assert plain.left_recursive(grammar)
        assert any(not rule.body for rule in grammar.rules)
        assert 4 <= len(grammar.rules) <= 6


def test_an_ambiguous_model_gives_ambiguous_grammars():
    assert all(find_ambiguity(grammar).trees for grammar in like("S -> i S e S | i S | a", 20))


def test_brackets_come_in_pairs():
    bodies = [rule.body for grammar in like(LISTS, 100) for rule in grammar.rules]
    assert any("(" in body for body in bodies)
    assert all(body.count(one) == body.count(other) for body in bodies for one, other in ("()", "[]"))


def test_precedence_settles_every_conflict_where_the_models_does():
    model = "%left + -\n%left *\n%right NEG\nE -> E + E | E - E | E * E | - E %prec NEG | ( E ) | id"
    for entry in grader.generate(model, count=20):
        report = grader.analyze(entry["grammar"], method="lalr1")
        assert report["rules"] == entry["rules"]
        assert (report["classes"]["lalr1"], sum(report["conflicts"]["lalr1"].values())) == (False, 0)


def test_an_augmented_model_gives_augmented_grammars():
    assert all(grammar.is_augmented for grammar in like(f"S' -> S\n{LISTS}", 5))


def tiny_grammars():
    """All with four states, up to four rules, and bodies of up to two symbols."""
    for heads, symbols in (("S", "Sab"), ("SA", "SAa")):
        bodies = [body for length in range(3) for body in product(symbols, repeat=length)]
        rules = [Production(head, body) for head in heads for body in bodies]
        for chosen in (each for size in range(1, 5) for each in combinations(rules, size)):
            has_room = len({rule.body[:end] for rule in chosen for end in range(2, len(rule.body) + 1)}) < 3
            if has_room and {rule.head for rule in chosen} == set(heads):
                analysis = Analysis(Grammar(chosen))
                if not analysis.defects.useless and analysis.state_count("lr0") == 4:
                    yield analysis.grammar


@pytest.mark.slow
def test_the_search_finds_what_an_enumeration_finds_for_a_tiny_model():
    model = read_grammar("S -> a | a b")
    alike = (each for each in tiny_grammars() if each.terminals and plain_facts(each) == plain_facts(model))
    expected = set(map(by_brute_force, alike)) - {by_brute_force(model)}
    found = like("S -> a | a b", 200)
    assert len(set(map(by_brute_force, found))) == len(found)
    assert set(map(by_brute_force, found)) >= expected != set()
    assert_alike(found, model)


def test_the_command_prints_what_exists_and_says_that_there_are_no_more(tmp_path, capsys):
    (path := tmp_path / "tiny.txt").write_text("S -> A a\nA -> ε", encoding="utf-8")
    assert main(["generate", "--like", str(path), "--count", "50", "--json"]) == 2
    output, errors = capsys.readouterr()
    lines = output.splitlines()
    assert 0 < len(set(lines)) == len(lines) < 50
    assert f"only {len(lines)} of the 50" in errors


def test_a_seed_gives_the_same_grammars_in_every_process():
    arguments = ("generate", "--like", "-", "--count", "30", "--seed", "7", "--json")
    expected = grader.generate(LISTS, count=30, seed=7)
    for hash_seed in "12":
        output = in_a_process(*arguments, stdin=LISTS, PYTHONHASHSEED=hash_seed).stdout
        assert list(map(json.loads, output.splitlines())) == expected
    assert grader.generate(LISTS, count=5, seed=7) == expected[:5] != grader.generate(LISTS, count=5, seed=8)


@pytest.mark.parametrize(
    ("text", "count", "message"),
    [
        (LISTS, 0, "from 1 to"),
        ("S -> a | A\nA -> a A", 1, "derive no string"),
        ("S -> " + " | ".join(f"'t{number}'" for number in range(101)), 1, "101 rules"),
    ],
)
def test_an_unusable_request_is_refused(text, count, message):
    with pytest.raises(grader.InputError, match=message):
        grader.generate(text, count=count)
