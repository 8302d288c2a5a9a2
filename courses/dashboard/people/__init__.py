"""The people in a course."""

from django.urls import path

from courses.dashboard.people import listing, next_term, passwords, person, roster, student_data

urls = [
    path("people/", listing.people, name="course_people"),
    path("people/join-code/", listing.join_code, name="course_join_code"),
    path("people/roster/", roster.roster, name="course_roster"),
    path("people/password-links/", passwords.class_links, name="course_password_links"),
    path("people/add/", person.add_person, name="course_person_add"),
    path("people/<int:pk>/", person.person, name="course_person"),
    path("people/<int:pk>/remove/", person.remove_person, name="course_person_remove"),
    path("people/<int:pk>/password-link/", passwords.one_link, name="course_password_link"),
    path("people/<int:pk>/data/", student_data.student_data, name="course_student_data"),
    path("people/<int:pk>/data/export/", student_data.export_student, name="course_student_export"),
    path("copy/", next_term.next_term, name="course_copy"),
]
