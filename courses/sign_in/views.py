"""The sign-in page."""

from math import ceil
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import ngettext

from courses.accounts.addresses import confirm_address, username_for
from courses.accounts.lockouts import counted_address, is_known_browser
from courses.accounts.password_spraying import count_wrong_password, password_wait
from courses.sign_in.passwords import landing

_WRONG = "Please enter a correct username or email address and password. Case matters in the password."
_SHARED = "If several accounts have this address, sign in with your username."


class SignInForm(AuthenticationForm):
    error_messages = {**AuthenticationForm.error_messages, "invalid_login": _WRONG}
    typed_name = ""
    wait = 0  # in seconds, if the password is held back

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = "Username or email address"

    def clean_username(self) -> str:
        """Wrong passwords thus count against one account, whatever it is called by."""
        self.typed_name = self.cleaned_data["username"]
        return username_for(self.typed_name)

    def clean(self) -> dict[str, Any]:
        username, password = self.cleaned_data.get("username"), self.cleaned_data.get("password")
        if not (username and password and self.request):
            return super().clean()
        address = counted_address(self.request)
        if not is_known_browser(self.request, username):
            self.wait = password_wait(password, address)
        if self.wait:  # unchecked, so that the answer is the same for the account that it fits
            raise forms.ValidationError(_held_back(ceil(self.wait / 60)))
        try:
            return super().clean()
        except forms.ValidationError:
            count_wrong_password(password, address, username)
            raise

    def get_invalid_login_error(self) -> forms.ValidationError:
        """The error is the same whether or not there is such an account."""
        if "@" in self.typed_name:
            return forms.ValidationError(f"{_WRONG} {_SHARED}", "invalid_login")
        return super().get_invalid_login_error()


def _held_back(minutes: int) -> str:
    return ngettext(
        "This password has been tried on many accounts, so it was not checked. If it is yours, try again in "
        "{} minute, use a browser in which you have signed in before, or set a new one.",
        "This password has been tried on many accounts, so it was not checked. If it is yours, try again in "
        "{} minutes, use a browser in which you have signed in before, or set a new one.",
        minutes,
    ).format(minutes)


class SignIn(LoginView):
    template_name = "student/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: Any) -> HttpResponse:
        account = form.get_user()
        if form.typed_name.lower() == account.email.lower():
            confirm_address(account)
        return super().form_valid(form)

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        if form.wait:
            response.status_code, response["Retry-After"] = 429, form.wait
        return response

    def get_success_url(self) -> str:
        """Opening the site's own address asks for no page in particular."""
        asked = self.get_redirect_url()
        return asked if asked not in ("", reverse("home")) else landing(self.request.user)
