"""The staff's reply and score: saved together, on what they saw, and told to the student."""

import pytest

from courses.embedded.sample import add_from_bank
from courses.models import Assignment, Grade, Override
from courses.models.review import Comment
from courses.reviews import conversations, overrides
from courses.rules import notices
from courses.submissions import extensions
from tests.courses.dashboard.authoring.browsing import course_url, text_of
from tests.courses.regrades import regraded
from tests.courses.staff_forms import OpenForm
from tests.courses.work import SPOILED, graded

pytestmark = pytest.mark.slow


@pytest.fixture
def submission(student, exercise):
    """3.88 of 4, with an open request."""
    submission = graded(student, exercise, SPOILED)
    conversations.ask(submission, "Please look")
    return submission


@pytest.fixture
def respond(as_user, assistant, course, submission):
    return lambda: OpenForm(
        as_user(assistant), course_url("submission", course, submission.pk), 'name="text"'
    )


@pytest.fixture
def record(as_user, assistant, course, student):
    page = course_url("student", course, student.pk)
    return lambda field="points": OpenForm(as_user(assistant), page, f'name="{field}"')


@pytest.fixture
def seen(as_user, student):
    return lambda url="/": text_of(as_user(student).get(url))


def replies():
    return list(Comment.objects.filter(is_from_staff=True).values_list("text", flat=True))


@pytest.mark.parametrize(
    ("button", "stays_open"), [("resolve", False), ("comment", True), ("override", False)]
)
def test_each_button_saves_both_the_reply_and_the_score(submission, respond, button, stays_open):
    respond().send(do=button, text="Well argued.", points="3", comment="A slip")
    assert Grade.objects.get().score == 0.75
    assert replies() == ["I have set the score to 3 of 4. A slip", "Well argued."]
    assert conversations.open_request(submission).exists() == stays_open


def test_the_reply_serves_as_the_reason(respond):
    respond().send(do="resolve", text="Well argued.", points="3")
    assert Override.objects.get().comment == "Well argued."
    assert replies() == ["I have set the score to 3 of 4. Well argued."]


@pytest.mark.parametrize(
    ("points", "text", "error"),
    [
        ("3..5", "Well argued.", "Give a number from 0 to 4"),
        ("", "Well argued.", "Give the points that the reason is for"),
        ("3", "x" * 4001, "at most 4000 characters"),
    ],
    ids=["mistyped", "forgotten", "too long"],
)
def test_a_refused_response_saves_nothing_and_keeps_all_that_was_typed(
    submission, respond, points, text, error
):
    form = respond()
    assert error in form.send(do="resolve", text=text, points=points, comment="A slip")
    assert [form.fields[name] for name in ("text", "points", "comment")] == [[text], [points], ["A slip"]]
    assert (replies(), Override.objects.exists()) == ([], False)
    assert conversations.open_request(submission).exists()


def test_no_browser_cuts_off_a_long_message(submission, seen):
    assert "maxlength" not in seen(submission.get_absolute_url())


def test_a_reply_leaves_a_colleagues_score_alone(instructor, student, exercise, submission, respond):
    form = respond()
    overrides.override(instructor, student, exercise, 0.5, "Copied", submission)
    form.send(do="comment", text="Noted.")
    assert (Grade.objects.get().score, replies()[-1]) == (0.5, "Noted.")


def test_withdrawing_an_override_sends_the_reply_too(instructor, student, exercise, submission, respond):
    overrides.override(instructor, student, exercise, 0.5, "Copied", submission)
    assert "The grade is 3.88" in respond().send(do="withdraw", text="Sorry.", comment="Not copied")
    assert replies() == ["I have withdrawn the score that was set for this answer. Not copied", "Sorry."]


def test_a_score_left_open_shows_a_colleagues_before_it_replaces_it(
    instructor, student, exercise, submission, respond
):
    form = respond()
    overrides.override(instructor, student, exercise, 0.5, "Copied", submission)
    form.send(do="resolve", text="Well argued.", points="4", comment="A slip")
    (conflict,) = form.response.context["form"].conflicts
    assert (conflict.saved, conflict.typed) == ("2 of 4, by instructor\nCopied", "4 of 4\nA slip")
    assert Grade.objects.get().score == 0.5
    form.send(do="resolve")
    assert (Grade.objects.get().score, replies()[-1]) == (1, "Well argued.")


def test_a_refusal_for_another_reason_does_not_hide_a_conflict(instructor, student, exercise, record):
    form = record()
    overrides.override(instructor, student, exercise, 0.5, "Oral exam")
    form.send(points="4", comment="Paper")
    assert "Changed meanwhile" in form.send(exercise=exercise.pk)
    assert Grade.objects.get().score == 0.5


def test_a_final_score_conflicts_only_with_a_change_of_its_own_exercise(
    instructor, student, assignment, exercise, record
):
    namesake = add_from_bank(assignment, "nested-lists")
    first, second = record(), record()
    overrides.override(instructor, student, exercise, 0.5, "Oral exam")
    assert "is set" in first.send(exercise=namesake.pk, points="1", comment="Paper")
    assert "Changed meanwhile" in second.send(exercise=exercise.pk, points="4", comment="Paper")
    assert Grade.objects.get(exercise=exercise).score == 0.5
    second.send()
    assert Grade.objects.get(exercise=exercise).score == 1


def test_a_score_that_a_colleague_withdrew_is_not_set_again_unseen(instructor, student, exercise, record):
    made = overrides.override(instructor, student, exercise, 0.5, "Oral exam")
    form = record()
    overrides.withdraw_override(instructor, made)
    assert "No score is set." in form.send(exercise=exercise.pk, points="3", comment="Paper")
    assert not Override.objects.exists()


def test_an_old_page_does_not_withdraw_a_newer_score(
    instructor, student, exercise, submission, respond, record
):
    made = overrides.override(instructor, student, exercise, 0.5, "Copied", submission)
    pages = ((respond(), {"do": "withdraw"}), (record("withdraw"), {"withdraw": made.pk}))
    overrides.override(instructor, student, exercise, 0.25, "Copied twice", submission)
    for form, button in pages:
        assert "Changed meanwhile" in form.send(**button)
    assert Grade.objects.get().score == 0.25
    said = [form.send(**button) for form, button in pages]
    assert "The override is withdrawn." in said[0]
    assert "already withdrawn" in said[1]


def test_a_request_resolved_without_text_reaches_the_student(submission, respond, seen):
    respond().send(do="resolve")
    assert "The staff have written to you" in seen()
    assert "The staff have written to you" in seen(submission.exercise.get_absolute_url())
    assert "resolved it" in seen(submission.get_absolute_url())
    assert "The staff have written to you" not in seen()


def test_an_override_withdrawn_on_the_students_record_reaches_them(
    instructor, student, exercise, submission, record, seen
):
    made = overrides.override(instructor, student, exercise, 1, "Right", submission)
    seen(submission.get_absolute_url())
    record("withdraw").send(withdraw=made.pk)
    assert "The staff have written to you" in seen()
    assert "I have withdrawn the score" in seen(submission.get_absolute_url())


def test_a_final_score_and_its_withdrawal_reach_a_student_who_handed_in_nothing(
    as_user, classmate, exercise, record, seen
):
    record().send(exercise=exercise.pk, points="3", comment="<b>Paper</b>")
    assert "set your final score to 3 of 4. <b>Paper</b>" in seen()
    assert "final score" not in as_user(classmate).get("/").text
    seen(exercise.get_absolute_url())
    assert "final score" not in seen()
    record("withdraw").send(withdraw=Override.objects.get().pk)
    for page in (seen(), seen(exercise.get_absolute_url()), seen(exercise.get_absolute_url())):
        assert "withdrew the final score of 3 that they had set. That left you with no grade." in page
        assert "Paper" not in page


def test_a_notice_gives_away_nothing_of_an_unpublished_assignment(instructor, student, exercise, seen):
    Assignment.objects.update(is_published=False, max_attempts=1)
    overrides.override(instructor, student, exercise, 1, "Paper")
    extensions.extend(instructor, Assignment.objects.get(), [student.pk], extra_attempts=1)
    assert "The staff" not in seen()
    Assignment.objects.update(is_published=True)
    assert seen().count("The staff") == 2


def test_a_final_score_resolves_the_requests_about_its_exercise_only(
    student, assignment, exercise, submission, record
):
    again, other = graded(student, exercise), graded(student, add_from_bank(assignment, "nested-lists"))
    for each in (again, other):
        conversations.ask(each, "And this")
    assert "request for review is resolved" in record().send(exercise=exercise.pk, points="3", comment="Oral")
    assert [conversations.open_request(each).exists() for each in (submission, again, other)] == [
        False,
        False,
        True,
    ]
    assert replies() == ["I have set your final score for this exercise to 3 of 4. Oral"] * 2


def test_a_final_score_leaves_open_what_the_student_wrote_meanwhile(exercise, submission, record):
    form = record()
    conversations.ask(submission, "One more thing")
    assert "still open" in form.send(exercise=exercise.pk, points="3", comment="Oral")
    assert conversations.open_request(submission).exists()


def test_further_news_does_not_hide_what_the_student_has_yet_to_read(student, exercise, seen):
    notices.tell(exercise, {student.pk: "Already read."})
    seen(exercise.get_absolute_url())
    for text in ("First news.", "Second news."):
        notices.tell(exercise, {student.pk: text}, keeps_unread=True)
    page = seen(exercise.get_absolute_url())
    assert [text in page for text in ("Already read.", "First news.", "Second news.")] == [False, True, True]


def test_the_staffs_pages_keep_an_overrides_points_when_the_exercise_is_worth_more(
    instructor, student, exercise, submission, respond, record
):
    overrides.override(instructor, student, exercise, 0.5, "Copied", submission)
    form = respond()
    exercise.parts = exercise.parts.replace("points: 4", "points: 8")
    exercise.save()
    assert "2 of 8" in record().response.text
    said = form.send(do="comment", points="3", comment="A slip")
    assert "set 2 in place of 3.88" in said
    assert "The exercise, as saved</h4><pre>8 points" in said


def test_a_result_that_a_regrade_kept_no_longer_asks_for_one(instructor, exercise, respond):
    exercise.grammar = "S -> x | ( L )\nL -> S | L , S"  # rules 1 and 2 change places
    exercise.save()
    assert "edited since" in respond().response.text
    regraded(instructor, exercise, never_lowers=True)
    page = respond().response.text
    assert "kept by a regrade" in page
    assert "edited since" not in page
