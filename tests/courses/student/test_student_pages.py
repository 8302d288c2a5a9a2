from html import unescape

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from courses.embedded.sample import add_from_bank
from courses.exercises.references import store_reference
from courses.models import Draft, Feedback, Submission
from courses.submissions.grading import grade_submission
from tests.courses.work import SCRIPTED, SPOILED, filled_form, graded, waiting
from tests.lecture_tables import NESTED_LISTS, ROWS


@pytest.fixture
def client(as_user, student):
    return as_user(student)


def text_of(response):
    return unescape(response.content.decode())


def test_the_form_hands_in_the_table_as_typed(client, exercise):
    response = client.post(reverse("submit", args=[exercise.pk]), filled_form(client, exercise))
    submission = Submission.objects.get()
    assert submission.answers == {"table": NESTED_LISTS}
    assert response.url == submission.get_absolute_url()


def test_a_double_click_hands_in_once(client, exercise):
    form = filled_form(client, exercise)
    for _ in range(2):
        client.post(reverse("submit", args=[exercise.pk]), form, headers=SCRIPTED)
    assert Submission.objects.count() == 1


def test_a_draft_comes_back_as_it_was_typed(client, exercise):
    rows = [["I7", ' s4, "r2" ', "<b>", "", "", "", "", ""]]
    client.post(reverse("draft", args=[exercise.pk]), filled_form(client, exercise, rows))
    page = client.get(exercise.get_absolute_url())
    assert [field.text for field in page.context["parts"][0].answer.fields] == rows[0]
    assert b"<b>" not in page.content
    assert not Submission.objects.exists()


def test_a_draft_for_an_earlier_grammar_stays_on_the_page(client, exercise):
    client.post(reverse("draft", args=[exercise.pk]), filled_form(client, exercise))
    exercise.grammar = "S -> y"
    exercise.save()
    assert NESTED_LISTS in text_of(client.get(exercise.get_absolute_url()))


def test_an_answer_is_graded_against_the_revision_that_was_shown(client, exercise):
    form = filled_form(client, exercise)
    exercise.grammar = "S -> y"
    exercise.save()
    client.post(reverse("submit", args=[exercise.pk]), form)
    grade_submission(Submission.objects.get().pk)
    assert Submission.objects.get().result.score == 1


def test_the_empty_grid_does_not_give_away_the_number_of_states(client, assignment, exercise):
    other = add_from_bank(assignment, "right-sum")
    grids = [client.get(each.get_absolute_url()).context["parts"][0].answer for each in (exercise, other)]
    assert len(grids[0].rows) == len(grids[1].rows) < 6


def test_the_home_page_shows_the_best_score(client, student, exercise):
    graded(student, exercise, SPOILED)
    graded(student, exercise, "")
    assert "3.88 of 4" in text_of(client.get(reverse("home")))


def test_reopening_an_attempt_makes_it_the_draft(client, student, exercise):
    first = graded(student, exercise, SPOILED)
    graded(student, exercise)
    client.post(reverse("reopen", args=[first.pk]))
    assert Draft.objects.get().answers == {"table": SPOILED}


def test_the_result_is_empty_while_the_submission_waits(client, student, exercise):
    assert client.get(reverse("result", args=[waiting(student, exercise).pk])).status_code == 204


def test_an_unreadable_answer_is_explained_even_where_only_scores_are_shown(
    client, student, assignment, exercise
):
    assignment.feedback = Feedback.SCORE
    assignment.save()
    page = text_of(
        client.get(graded(student, exercise, NESTED_LISTS.replace("G9", "what")).get_absolute_url())
    )
    assert "Row 8, column S" in page
    assert "“what” is not an action" in page
    assert "Not counted" in page


@pytest.mark.parametrize("level", Feedback)
def test_a_feedback_level_shows_nothing_of_the_next(client, student, assignment, exercise, level):
    assignment.feedback = level
    assignment.save()
    store_reference(exercise.revision_id)
    submission = graded(student, exercise, SPOILED)
    signs = {
        Feedback.SCORE: ["3.88 of 4"],
        Feedback.WHERE: ["Row 8, column S", '"wrong"', '"right"'],
        Feedback.WHY: ["<strong>Row 8, column S:", "your state 9", "L → L , S •"],
        Feedback.SOLUTION: [">s8<", "worked solution", "data:image/svg"],
    }
    for url in (
        exercise.get_absolute_url(),
        submission.get_absolute_url(),
        reverse("result", args=[submission.pk]),
    ):
        page = text_of(client.get(url))
        for needed, texts in signs.items():
            assert [text in page for text in texts] == [level >= needed] * len(texts), (url, needed)


def test_a_poor_attempt_gets_hints_but_no_witnesses(client, student, exercise):
    page = text_of(client.get(graded(student, exercise, "state,(,x\n1,s2,s3\n").get_absolute_url()))
    assert "is missing" in page
    assert "•" not in page


def test_a_fair_attempt_gets_three_witnesses_at_most(client, student, exercise):
    table = NESTED_LISTS.replace("6,R1,R1,R1,R1,R1", "6,R1,,,,").replace("7,R3,R3", "7,R3,")
    page = text_of(client.get(graded(student, exercise, table).get_absolute_url()))
    assert (page.count("The reduction by rule"), page.count("An entry is missing")) == (3, 2)


def test_a_second_tab_does_not_overwrite_a_draft_unasked(client, exercise):
    def save(form, text, **more):
        return client.post(
            reverse("draft", args=[exercise.pk]), form | {"part0": ["1", text]} | more
        ).status_code

    first, second = filled_form(client, exercise), filled_form(client, exercise)
    assert [save(first, "s1"), save(first, "s2"), save(second, "s3")] == [204, 204, 409]
    assert "s2" in Draft.objects.get().answers["table"]
    assert [
        save(second, "s3", overwrite=""),
        save(first, "s4"),
        save(filled_form(client, exercise), "s5"),
    ] == [204, 409, 204]


def test_a_draft_follows_its_columns_when_rules_are_reordered_and_the_student_is_told(client, exercise):
    client.post(reverse("draft", args=[exercise.pk]), filled_form(client, exercise))
    exercise.grammar = "S -> x | ( L )\nL -> S | L , S"
    exercise.save()
    page = client.get(exercise.get_absolute_url())
    assert [field.text for field in page.context["parts"][0].answer.rows[0]] == [
        "1",
        "S2",
        "S3",
        "",
        "",
        "",
        "G4",
        "",
    ]
    assert "have changed since you began" in text_of(page)


def test_a_student_changes_their_password(client, student):
    student.set_password("old")
    student.save()
    client.force_login(student)
    new = "correct horse battery"
    client.post(reverse("password"), {"old_password": "old", "new_password1": new, "new_password2": new})
    assert User.objects.get(pk=student.pk).check_password(new)


def test_no_solution_is_shown_before_an_attempt(client, assignment, exercise):
    assignment.feedback = Feedback.SOLUTION
    assignment.save()
    assert "Show the solution" not in text_of(client.get(exercise.get_absolute_url()))


def test_symbols_and_titles_stay_text(client, student, assignment):
    hostile = "<script>alert(1)</script>"
    exercise = assignment.exercises.create(
        title=hostile,
        statement=hostile,
        grammar=f"S -> '{hostile}' | '\"' S",
        parts="- {id: table, kind: ll-table}",
    )
    assignment.feedback = Feedback.SOLUTION
    assignment.save()
    submission = graded(student, exercise, f",{hostile}\nS,2\n")
    assert submission.result
    for url in (
        "/",
        exercise.get_absolute_url(),
        submission.get_absolute_url(),
        reverse("result", args=[submission.pk]),
    ):
        assert hostile.encode() not in client.get(url).content


def test_a_classmate_cannot_open_a_submission(as_user, classmate, student, exercise):
    submission, client = graded(student, exercise), as_user(classmate)
    responses = [client.get(reverse(name, args=[submission.pk])) for name in ("attempt", "result")]
    responses.append(client.post(reverse("reopen", args=[submission.pk])))
    assert [response.status_code for response in responses] == [404] * 3
    assert 'value="R4"' not in text_of(client.get(exercise.get_absolute_url()))


def test_someone_not_enrolled_sees_no_exercise(as_user, exercise):
    client = as_user(User.objects.create_user("stranger"))
    assert client.get(exercise.get_absolute_url()).status_code == 404
    assert client.post(reverse("submit", args=[exercise.pk])).status_code == 404
    assert exercise.title not in text_of(client.get("/"))


def test_only_staff_see_an_unpublished_assignment(client, as_user, assistant, assignment, exercise):
    assignment.is_published = False
    assignment.save()
    assert client.get(exercise.get_absolute_url()).status_code == 404
    assert exercise.title not in text_of(client.get("/"))
    assert as_user(assistant).get(exercise.get_absolute_url()).status_code == 200


def test_a_signed_out_page_is_sent_to_sign_in_but_a_script_gets_401(client, exercise):
    form = filled_form(client, exercise)
    client.logout()
    assert client.get(exercise.get_absolute_url()).url.startswith(reverse("sign-in"))
    assert client.post(reverse("submit", args=[exercise.pk]), form, headers=SCRIPTED).status_code == 401


def test_a_form_is_good_only_for_its_student_and_its_exercise(
    client, as_user, classmate, assignment, exercise
):
    form, other = filled_form(client, exercise), add_from_bank(assignment, "blocks")
    responses = [
        as_user(classmate).post(reverse("submit", args=[exercise.pk]), form),
        client.post(reverse("submit", args=[other.pk]), form),
        client.post(reverse("submit", args=[exercise.pk]), form | {"shown": "1-1"}),
    ]
    assert [response.status_code for response in responses] == [400] * 3


def test_a_table_of_several_hundred_rows_is_accepted(client, exercise):
    rows = [[str(number), *ROWS[1][1:]] for number in range(500)]
    client.post(reverse("submit", args=[exercise.pk]), filled_form(client, exercise, rows))
    assert Submission.objects.get().answers["table"].count("\n") == 501
