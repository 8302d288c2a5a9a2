"""A course in which all that people can write looks like markup. It is added to a running demo."""

import yaml
from django.contrib.auth.models import User
from django.test import RequestFactory

from courses.accounts.password_links import issue_links
from courses.exercises.references import store_reference
from courses.models import Course, Feedback, Role
from courses.reviews import conversations, overrides
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from grader.grading import compute_references

AWKWARD = "\"'><script planted>alert(1)</script><img planted src=x>\\"
JOIN_CODE = "AAAA-BBBB-CCCC"
SYMBOLS = ["<script>", '"', "\\", '"><img/planted>']
GRAMMAR = "S -> '<script>' S '\"' | '\\\\' '\"><img/planted>'"
STRING = '<script> \\ "><img/planted> "'
PARTS = [
    {"id": "first", "kind": "first"},
    {"id": "ll", "kind": "ll-table"},
    {"id": "lr", "kind": "lr-table", "method": "slr1"},
    {"id": "automaton", "kind": "lr-automaton", "method": "lr0"},
    {"id": "trace", "kind": "lr-trace", "method": "slr1", "input": STRING},
    {"id": "tree", "kind": "parse-tree", "input": STRING},
]


def add():
    """Prints the ids of the course, its exercise and the graded submission, and a password link's path."""
    User.objects.filter(username__in=["student", "instructor"]).update(
        first_name=AWKWARD, last_name="Simulated"
    )
    student, instructor = (User.objects.get(username=name) for name in ("student", "instructor"))
    course = Course.objects.create(title=AWKWARD, join_code=JOIN_CODE)
    course.enrolments.create(user=student, student_number="<script>", section='"\\')
    course.enrolments.create(user=instructor, role=Role.INSTRUCTOR)
    assignment = course.assignments.create(title=AWKWARD, feedback=max(Feedback))
    exercise = assignment.exercises.create(
        title=AWKWARD, statement=AWKWARD, grammar=GRAMMAR, parts=yaml.safe_dump(PARTS)
    )
    content = exercise.current.content
    assert set(SYMBOLS) <= set(content.analysis.grammar.terminals)
    references = compute_references(content)
    right = {part.id: part.kind.solution(references[part.id]) for part in content.parts}
    hand_in(student, exercise.current, dict.fromkeys(right, AWKWARD), "unreadable")
    wrong = {"first": f"FIRST(S) = {{ '{SYMBOLS[-1]}' }}"}
    submission = hand_in(student, exercise.current, right | wrong, "graded")
    store_reference(exercise.current.pk)
    grade_submission(submission.pk)
    conversations.ask(submission, AWKWARD)
    conversations.comment(instructor, submission, AWKWARD)
    overrides.override(instructor, student, exercise, 0.5, AWKWARD)
    (link,) = issue_links(RequestFactory().get("/", SERVER_NAME="localhost"), [student], None)
    print(course.pk, exercise.pk, submission.pk, link.url.removeprefix("http://localhost/"))
