import sys

import pytest

from courses.dashboard.authoring import preview as previews
from courses.models import Exercise
from tests.courses.dashboard.authoring.browsing import exercise_url, text_of

BLOCKS = "S -> S A | A\nA -> a A b | a b"


@pytest.fixture
def typed(author, assignment):
    def preview(grammar, parts="- {kind: follow}", page="preview", **fields):
        form = {"assignment": assignment.pk, "grammar": grammar, "parts": parts}
        return author.post(exercise_url(page), form | fields)

    return preview


def test_the_preview_has_symbols_classes_reference_and_statement_and_saves_nothing(typed):
    response = typed("S → aSb | ε", statement="Find **all** sets")
    for expected in ("Terminals: <code>a</code> <code>b</code>", "{ b, $ }", "<strong>all</strong>"):
        assert expected in text_of(response)
    assert [each.holds for each in response.context["preview"].verdicts] == [True, False, True, True, True]
    assert not Exercise.objects.exists()


@pytest.mark.parametrize(("convention", "verdict"), [("dragon", "yes"), ("strict", "no")])
def test_a_verdict_that_depends_on_the_convention_is_named_with_its_presets(
    typed, course, convention, verdict
):
    course.convention = convention
    course.save()
    assert (
        "LR(0) depends on the convention: yes under dragon and yacc; no under strict, single-action and "
        f"epsilon-end. Here the right answer is {verdict}."
    ) in text_of(typed(BLOCKS))
    assert "depends on the convention" not in text_of(typed("S -> ( S ) | x"))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ("", "Add a part"),
        ("- {kind: first}\n- {kind: lr-table}", "Part 2: “method” is missing"),
        ("[", "not valid YAML"),
    ],
)
def test_the_grammar_is_shown_while_the_parts_are_unfinished(typed, parts, message):
    page = text_of(typed(BLOCKS, parts))
    assert message in page
    assert "Nonterminals: <code>S</code> <code>A</code>" in page


def test_a_bad_grammar_or_switch_is_named_with_its_line(typed):
    assert "Grammar: Line 2, column 1" in text_of(typed("S -> a\nthen b"))
    assert "Switches: Line 1" in text_of(typed("S -> a", switches="first_state: 2"))


def test_the_students_view_hides_a_grammar_that_is_the_answer(typed):
    page = text_of(typed("Secret -> a Secret | b", "- {kind: write-grammar}"))
    assert "Secret" not in page.partition('<div data-view="student">')[2]


def test_work_on_an_exponential_automaton_is_cut_short(typed, monkeypatch):
    monkeypatch.setattr(previews, "SECONDS", 0.2)
    numbers, tracer = range(14), sys.gettrace()
    rules = [f"S -> A{i}" for i in numbers]
    rules += [f"A{i} -> " + " | ".join(f"a{j} A{i}" if i != j else f"b{i}" for j in numbers) for i in numbers]
    page = text_of(typed("\n".join(rules)))
    assert "Finding the classes takes too long for a preview" in page
    assert "Start symbol: <code>S</code>" in page
    assert sys.gettrace() is tracer


def test_a_sample_variant_has_another_grammar_and_its_reference(typed):
    samples = [typed(BLOCKS, page="variant", sample=number).context for number in (1, 2)]
    assert samples[0]["grammar"].rules != samples[1]["grammar"].rules
    assert samples[0]["parts"][0].part.id == "follow"
    assert "cannot be varied" in text_of(typed(BLOCKS, "- {kind: write-grammar}", page="variant"))
