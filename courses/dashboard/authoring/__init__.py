"""Writing exercises: the Assignments tab, the bank, the editor, files and paper."""

from django.urls import path

from courses.dashboard.authoring import assignments, bank, printing, transfer

urls = [
    path("assignments/", assignments.assignments, name="course_assignments"),
    path("assignments/import/", transfer.import_files, name="course_import"),
    path("assignments/export/", transfer.export_course, name="course_export"),
    path("assignments/<int:pk>/publish/", assignments.publish, name="course_publish"),
    path("assignments/<int:pk>/bank/", bank.pick, name="course_bank"),
    path("assignments/<int:pk>/bank/look/", bank.look, name="course_bank_look"),
    path("assignments/<int:pk>/export/", transfer.export_assignment, name="course_export_assignment"),
    path("assignments/<int:pk>/sheet/", printing.sheet, name="course_sheet"),
    path("assignments/<int:pk>/solutions/", printing.solutions, name="course_solutions"),
    path("exercises/<int:pk>/export/", transfer.export_exercise, name="course_export_exercise"),
    path("exercises/<int:pk>/move/", assignments.move, name="course_move_exercise"),
]
