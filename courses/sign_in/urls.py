"""Signing in, joining a course, and passwords."""

from django.contrib.auth.views import LogoutView, PasswordChangeView
from django.urls import path

from courses.sign_in.joining import join
from courses.sign_in.passwords import forgotten, set_password
from courses.sign_in.views import SignIn

urlpatterns = [
    path("sign-in/", SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path(
        "password/",
        PasswordChangeView.as_view(template_name="student/password.html", success_url="/?changed"),
        name="password",
    ),
    path("password/forgotten/", forgotten, name="forgotten-password"),
    path("key/<str:secret>/", set_password, name="set-password"),
    path("join/", join, name="join"),
]
