"""The admin's own form for an enrolment, beside the People tab."""

from django.urls import reverse

from courses.models import Role
from tests.courses.lti.stand_in import ASSISTANT
from tests.courses.lti.visits import launch, person, send


def test_grade_arrives_once_someone_is_made_a_student_in_the_admins_form(
    moodle, tie, award, assignment, as_user, instructor
):
    launch(tie(moodle), roles=[ASSISTANT], assignment=assignment)
    award(person(), 1)
    form = reverse("admin:courses_enrolment_change", args=[person().enrolments.get().pk])
    as_user(instructor).post(form, {"role": Role.STUDENT})
    launch(moodle, assignment=assignment)
    send()
    assert moodle.grade() == (4, 4)
