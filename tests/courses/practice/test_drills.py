from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.embedded.sample import add_from_bank
from courses.exercises.variants import revision_for
from courses.models import Assignment, Course, Feedback, Grade, Practice, Role, Submission
from courses.models.practice import Drill
from courses.practice import tasks
from courses.practice.drills import check_drill
from grader.exercise import exercise_from
from grader.generation.canonical import fingerprint
from grader.generation.exercises import Model
from tests.courses.exercises.test_variants import edit, impatient_search, structure  # noqa: F401
from tests.courses.practice.test_practice import ask
from tests.courses.work import SCRIPTED
from tests.grader import plain
from tests.grader.generation.test_canonical import by_brute_force

DISGUISED = "B -> B + A | A\nA -> y | [ B ]"  # the nested lists
REFUSAL = "This is your grammar in"


@pytest.fixture
def sets(exercise):
    return edit(exercise, parts="- {id: first, kind: first}")


@pytest.fixture
def practice_url(course):
    return reverse("practice", args=[course.pk])


def started(client, exercise):
    client.post(reverse("start-drill", args=[exercise.pk]))
    tasks.serve_drill(Drill.objects.latest("pk").pk)
    return Drill.objects.latest("pk")


def grammar_of(drill):
    return exercise_from(drill.definition).analysis.grammar


def checked(client, drill, fields):
    client.post(reverse("check-drill", args=[drill.pk]), {"part0": fields}, headers=SCRIPTED)
    url = reverse("drill-result", args=[drill.pk])
    assert client.get(url, headers=SCRIPTED).status_code == 204
    tasks.serve_drill(drill.pk)
    return client.get(url, headers=SCRIPTED)


def first_sets(grammar):
    return [
        ", ".join(f"'{member}'" for member in plain.first(grammar)[head]) for head in grammar.nonterminals
    ]


def test_a_drill_is_graded_with_the_solution_and_never_counts(as_user, student, sets):
    client = as_user(student)
    assert "Another one like this" in client.get(sets.get_absolute_url()).text
    drill = started(client, sets)
    right = first_sets(grammar_of(drill))
    assert "Show the solution" not in client.get(drill.get_absolute_url()).text
    wrong = checked(client, drill, ["ε", *right[1:]])
    assert wrong.context["score"] < 1
    assert wrong.context["parts"][0].remarks
    assert "Show the solution" in wrong.text
    assert "Show a worked solution" in wrong.text
    assert "Full marks" in checked(client, drill, right).text
    assert "Full marks" in client.get(drill.get_absolute_url()).text
    assert not Submission.objects.exists()
    assert not Grade.objects.exists()


def test_an_unreadable_answer_is_explained_and_kept(as_user, student, sets):
    drill = started(client := as_user(student), sets)
    assert "could not read" in checked(client, drill, ["nosuch\0"] * len(grammar_of(drill).nonterminals)).text
    assert 'value="nosuch' in client.get(drill.get_absolute_url()).text


def test_a_double_click_starts_one_drill_and_the_page_waits_for_it(as_user, student, sets):
    client, url = as_user(student), reverse("start-drill", args=[sets.pk])
    assert client.post(url).url == client.post(url).url == (page := Drill.objects.get().get_absolute_url())
    assert client.get(page, headers=SCRIPTED).status_code == 204
    assert client.post(reverse("check-drill", args=[Drill.objects.get().pk])).status_code == 404


def test_a_check_during_grading_is_not_answered_with_the_earlier_marks(monkeypatch, as_user, student, sets):
    drill, grade = started(as_user(student), sets), tasks._graded
    check_drill(drill, {})
    monkeypatch.setattr(tasks, "_graded", lambda row: (grade(row), check_drill(drill, {"first": "x"}))[0])
    tasks.serve_drill(drill.pk)
    assert Drill.objects.filter(outcomes={}, waiting_since__isnull=False).exists()


def test_a_drill_that_no_worker_takes_is_at_last_given_up(student, sets):
    *_, old = (
        Drill.objects.create(
            student=student, model=sets.current, waiting_since=timezone.now() - timedelta(seconds=age)
        )
        for age in (1, 50, 300)
    )
    tasks.sweep_drills()
    assert list(Drill.objects.exclude(error="")) == [old]


@pytest.mark.usefixtures("impatient_search")
def test_drills_go_on_when_few_grammars_exist_but_never_on_the_students_own(as_user, student, sets):
    tiny, client = edit(sets, grammar="S -> A a\nA -> ε", is_varied=True), as_user(student)
    own = structure(revision_for(student, tiny))
    drilled = [by_brute_force(grammar_of(started(client, tiny))) for _ in range(6)]
    assert len(set(drilled[:3])) == 3
    assert own not in drilled


def test_a_drill_is_withheld_once_its_grammar_is_set_as_an_exercise(as_user, student, sets):
    drill = started(client := as_user(student), sets)
    checked(client, drill, [])
    edit(sets, grammar=drill.definition["grammar"])
    for url in (drill.get_absolute_url(), reverse("drill-result", args=[drill.pk])):
        assert "Show the solution" not in client.get(url).text


def test_a_drill_is_its_students_alone_and_follows_the_practice_switch(
    as_user, course, student, classmate, sets
):
    drill = started(client := as_user(student), sets)
    assert as_user(classmate).get(drill.get_absolute_url()).status_code == 404
    Course.objects.update(has_practice=False)
    assert client.get(drill.get_absolute_url()).status_code == 404
    assert client.post(reverse("start-drill", args=[sets.pk])).status_code == 404
    assert "Another one like this" not in client.get(sets.get_absolute_url()).text


def test_an_exercise_that_cannot_vary_offers_no_drill(as_user, student, assignment):
    fixed, client = add_from_bank(assignment, "matching-counts"), as_user(student)
    assert "Another one like this" not in client.get(fixed.get_absolute_url()).text
    assert client.post(reverse("start-drill", args=[fixed.pk])).status_code == 404


def test_the_practice_page_refuses_a_graded_grammar_in_disguise(as_user, student, exercise, practice_url):
    page = ask(as_user(student), practice_url, grammar=DISGUISED).text
    assert REFUSAL in page
    assert "B + A" in page
    assert not Practice.objects.exists()


def test_another_courses_practice_page_refuses_it_too(as_user, student, exercise):
    other = Course.objects.create(title="Automata")
    other.enrolments.create(user=student, role=Role.STUDENT)
    assert REFUSAL in ask(as_user(student), reverse("practice", args=[other.pk]), grammar=DISGUISED).text


def test_of_a_varied_exercise_only_the_students_own_grammar_is_refused(
    as_user, student, exercise, practice_url
):
    own = revision_for(student, edit(exercise, is_varied=True)).definition["grammar"]
    assert REFUSAL in ask(as_user(student), practice_url, grammar=own).text
    assert ask(as_user(student), practice_url, grammar=DISGUISED).status_code == 302


@pytest.mark.parametrize(
    ("policy", "is_refused"),
    [
        ({"due_at": -1}, False),
        ({"due_at": -1, "closes_at": 1}, True),
        ({"opens_at": 1}, False),
        ({"feedback": Feedback.SOLUTION}, False),
        ({"feedback": Feedback.SOLUTION, "max_attempts": 1}, True),
    ],
)
def test_a_grammar_is_refused_while_its_solution_is_worth_points(
    as_user, student, exercise, practice_url, policy, is_refused
):
    times = {
        name: timezone.now() + timedelta(days=days) for name, days in policy.items() if name.endswith("_at")
    }
    Assignment.objects.update(**policy | times)
    assert (REFUSAL in ask(as_user(student), practice_url, grammar=DISGUISED).text) == is_refused


def test_an_extension_keeps_the_refusal(as_user, student, assignment, exercise, practice_url):
    Assignment.objects.update(due_at=timezone.now() - timedelta(days=1))
    assignment.extensions.create(student=student, due_at=timezone.now() + timedelta(days=1))
    assert REFUSAL in ask(as_user(student), practice_url, grammar=DISGUISED).text


def test_an_earlier_analysis_is_hidden_once_its_grammar_is_set(as_user, student, assignment, practice_url):
    ask(client := as_user(student), practice_url, grammar="S -> ( L ) | x\nL -> S | L , S")
    add_from_bank(assignment, "nested-lists")
    page = client.get(practice_url).text
    assert REFUSAL in page
    assert "FOLLOW" not in page


def test_staff_analyse_any_grammar(as_user, assistant, exercise, practice_url):
    assert ask(as_user(assistant), practice_url, grammar=DISGUISED).status_code == 302


def test_a_grammar_that_was_solved_in_a_drill_is_not_set_in_another_exercise(student, assignment, exercise):
    later = assignment.exercises.create(
        title="Later", grammar=exercise.grammar, parts="- {kind: first}", is_varied=True
    )
    drawn = Model(later.current.definition).variant(f"{later.pk}-{student.pk}")  # what they would get
    Drill.objects.create(student=student, model=exercise.current, **drawn._asdict())
    assert fingerprint(revision_for(student, later).content.analysis.grammar) != drawn.fingerprint
