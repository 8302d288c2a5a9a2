"""The dashboard with all its models registered."""

from django.contrib.auth.models import User

from courses.dashboard.accounts import AccountAdmin
from courses.dashboard.admin_site import Dashboard
from courses.dashboard.assignments import AssignmentAdmin
from courses.dashboard.courses import CourseAdmin
from courses.dashboard.enrolments import EnrolmentAdmin
from courses.dashboard.exercises import ExerciseAdmin
from courses.dashboard.lms import admins
from courses.dashboard.submissions import SubmissionAdmin
from courses.models import Assignment, Course, Enrolment, Exercise, Submission

site = Dashboard(name="admin")
site.register(Course, CourseAdmin)
site.register(Enrolment, EnrolmentAdmin)
site.register(Assignment, AssignmentAdmin)
site.register(Exercise, ExerciseAdmin)
site.register(Submission, SubmissionAdmin)
site.register(User, AccountAdmin)
for model, admin in admins.items():
    site.register(model, admin)
