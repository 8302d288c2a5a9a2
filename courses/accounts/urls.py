"""Signing in, joining a course, and passwords."""

from django.contrib.auth.views import LoginView, LogoutView, PasswordChangeView
from django.urls import path

urlpatterns = [
    path("sign-in/", LoginView.as_view(template_name="student/sign_in.html"), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path(
        "password/",
        PasswordChangeView.as_view(template_name="student/password.html", success_url="/?changed"),
        name="password",
    ),
]
