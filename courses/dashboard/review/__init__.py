"""Reviewing submissions."""

from django.urls import path

from courses.dashboard.review.audit_trail import audit_page
from courses.dashboard.review.queue import reviews_page
from courses.dashboard.review.student import student_page
from courses.dashboard.review.submission import submission_page

urls = [
    path("review/", reviews_page, name="course_reviews"),
    path("submissions/<int:pk>/", submission_page, name="course_submission"),
    path("students/<int:pk>/", student_page, name="course_student"),
    path("audit/", audit_page, name="course_audit"),
]
