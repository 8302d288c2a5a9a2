"""Joining a course with its code, with an account or with a new one."""

from math import ceil
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.forms import BaseUserCreationForm
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from courses.accounts.addresses import is_taken
from courses.accounts.codes import tidy_code
from courses.accounts.throttle import seconds_to_wait, spend, visitor_rations
from courses.display.pages import page
from courses.models import Course
from courses.models.account import AccountOrigin
from courses.rules import audit
from courses.sign_in.passwords import sign_in_as

_TAKEN = "An account has this {}. If it is yours, sign in, or use “Cannot sign in?” on the sign-in page."


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Join code",
        max_length=100,
        widget=forms.TextInput(
            {"autocomplete": "off", "spellcheck": "false", "autocapitalize": "characters"}
        ),
    )


class NewAccountForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["first_name", "last_name", "email", "username"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["last_name"].required = self.fields["email"].required = True
        self.fields["username"].help_text = "Use your university login, if you have one."
        self.fields["password2"].help_text = ""
        self.fields["username"].widget.attrs.pop("autofocus", None)

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=username).exists() or is_taken(username):
            raise forms.ValidationError(_TAKEN.format("username"))
        return username

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if is_taken(email):
            raise forms.ValidationError(_TAKEN.format("address"))
        return email


@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest) -> HttpResponse:
    """A link only fills the code in, so that no other site can make its visitors join."""
    form = CodeForm(request.POST or None, initial={"code": request.GET.get("code", "")})
    wait = 0
    if form.is_valid():
        if wait := seconds_to_wait(rations := visitor_rations(request, "join")):
            form.add_error(None, f"That is too many wrong codes. Try again in {ceil(wait / 60)} min.")
        elif course := Course.objects.filter(join_code=tidy_code(form.cleaned_data["code"]).upper()).first():
            if isinstance(request.user, User):
                return _enrol(request, request.user, course)
            return _new_account(request, course)
        else:
            spend(rations)
            form.add_error(
                "code", "No course has this code. Check it, or ask your instructor if it is still on."
            )
    response = page(request, "accounts/join.html", {"form": form})
    if wait:
        response.status_code, response["Retry-After"] = 429, wait
    return response


def _new_account(request: HttpRequest, course: Course) -> HttpResponse:
    form = NewAccountForm(request.POST if "username" in request.POST else None)
    if form.is_valid():
        account = form.save(commit=False)  # hashing is slow, so not inside the transaction
        try:
            with transaction.atomic():
                account.save()
                AccountOrigin.objects.create(user=account, course=course, is_self_made=True)
                response = _enrol(request, account, course)
        except IntegrityError:  # as after a double click
            form.add_error("username", _TAKEN.format("username"))
        else:
            sign_in_as(request, account)
            return response
    return page(request, "accounts/new_account.html", {"form": form, "course": course})


@transaction.atomic
def _enrol(request: HttpRequest, account: User, course: Course) -> HttpResponse:
    _, is_new = course.enrolments.get_or_create(user=account)
    if is_new:
        audit.record(course.pk, account, "Joined with the code.", [account.pk])
    messages.success(request, f"You have joined {course}." if is_new else f"You are in {course} already.")
    return redirect("home")
