"""The course overview."""

from django.urls import path

from courses.dashboard.overview import views

urls = [
    path("", views.overview, name="course_overview"),
    path("overview/<int:pk>/", views.exercise_overview, name="course_overview_exercise"),
    path("overview/<int:pk>/work/", views.students_of_figure, name="course_overview_work"),
]
