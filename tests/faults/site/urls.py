from courses.urls import urlpatterns  # noqa: F401

handler500 = "courses.student.unsaved.server_error"
