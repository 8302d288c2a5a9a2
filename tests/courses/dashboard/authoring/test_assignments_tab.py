import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from courses.exercises.files import add_from_bank
from courses.exercises.references import store_reference
from tests.courses.dashboard.authoring.browsing import course_url, text_of


def titles(assignment):
    return [each.title for each in assignment.exercises.all()]


@pytest.mark.parametrize("page", ["assignments", "export", "sheet", "solutions"])
def test_queries_do_not_grow_with_the_exercises(author, course, assignment, page):
    address = course_url(page, course, *[assignment.pk] * (page in ("sheet", "solutions")))
    counts = []
    for _ in range(2):
        for each in (assignment, course.assignments.create(title="More")):
            store_reference(add_from_bank(each, "if-factored").revision_id)
        with CaptureQueriesContext(connection) as queries:
            assert author.get(address).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_exercises_are_reordered_without_a_new_revision(author, course, assignment, exercise):
    last = add_from_bank(assignment, "viable-prefixes")
    assignment.exercises.update(position=0)
    for _ in range(2):
        author.post(course_url("move_exercise", course, last.pk), {"direction": "up"})
        assert titles(assignment) == ["What the stack can hold", "Nested lists"]
    author.post(course_url("move_exercise", course, last.pk), {"direction": "down"})
    assert titles(assignment) == ["Nested lists", "What the stack can hold"]
    assert last.revisions.count() == 1


def test_the_bank_is_searched_and_a_tick_outlasts_the_search(author, course, assignment):
    def found(**search):
        return {
            each.name
            for each in author.get(course_url("bank", course, assignment.pk), search).context["entries"]
        }

    assert found(query="DFA binary") == {"multiples-of-three"}
    assert found(kind="goto", names="blocks") == {"closure-and-goto", "blocks"}
    assert "closure-and-goto" in found(topic="Items and automata") - found(topic="Traces")


def test_several_exercises_are_looked_at_and_picked(author, course, assignment):
    look = course_url("bank_look", course, assignment.pk)
    assert "depends on the convention" in text_of(author.get(look, {"name": "blocks"}))
    assert author.get(look, {"name": "missing"}).status_code == 404
    address = course_url("bank", course, assignment.pk)
    assert "Tick at least one" in text_of(author.post(address, {"names": "missing"}))
    author.post(address, {"names": ["nested-lists", "closure-and-goto"]})
    assert titles(assignment) == ["Closure and goto", "Nested lists"]


def test_only_the_courses_instructors_change_it(as_user, assistant, outsider, course, assignment, exercise):
    changes = [("import",), ("bank", assignment.pk), ("move_exercise", exercise.pk)]
    reads = [
        ("export_assignment", assignment.pk),
        ("export_exercise", exercise.pk),
        ("solutions", assignment.pk),
    ]
    helper, stranger, own = as_user(assistant), as_user(outsider), outsider.enrolments.get().course
    assert {helper.post(course_url(name, course, *pk)).status_code for name, *pk in changes} == {403}
    assert {helper.get(course_url(name, course, *pk)).status_code for name, *pk in reads} == {200}
    assert {stranger.post(course_url(name, own, pk)).status_code for name, pk in changes[1:] + reads} == {404}
    assert "Pick from the bank" not in text_of(helper.get(course_url("assignments", course)))


def test_a_sheet_gives_away_no_answer_and_no_row_count(author, course, assignment):
    for size in (1, 30):
        grammar = "S -> " + "x " * size
        assignment.exercises.create(
            title=f"Size {size}", grammar=grammar, parts="- {kind: lr-table, method: lr0}"
        )
    assignment.exercises.create(title="Hidden", grammar="Secret -> a", parts="- {kind: write-grammar}")
    screen, _, paper = text_of(author.get(course_url("sheet", course, assignment.pk))).partition("<main>")
    small, large = re.findall("<tbody>.*?</tbody>", paper, re.DOTALL)
    assert small == large
    assert "Secret" not in paper
    assert "Part 1 of “Size 30” needs 32 rows" in screen
    solutions = text_of(author.get(course_url("solutions", course, assignment.pk)))
    assert "Secret" in solutions
    assert solutions.count(">acc<") == 2
