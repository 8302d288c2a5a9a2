"""The page on which an instructor, inside the LMS, says which assignment an activity is."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.display.pages import page, signed_in
from courses.lti import contexts, links, offers
from courses.lti.addresses import our_url
from courses.lti.claims import exact
from courses.lti.framing import allow
from courses.lti.launching.deep_links import signed_choice
from courses.lti.launching.landing import not_ready
from courses.lti.launching.obstacles import check_way_back
from courses.lti.launching.refusal import AGAIN, Refusal, refusing
from courses.lti.models import Context, Launch
from courses.lti.syncing import ask_for_sync
from courses.models import Assignment, Course, Role
from courses.rules import audit
from courses.rules.access import role_in

_TIME_TO_SAVE = timedelta(minutes=3)  # the LMS makes the activity only when its own form is saved


class ChoiceForm(forms.Form):
    assignment = forms.ModelMultipleChoiceField(Assignment.objects.none(), required=False)
    title = forms.CharField(max_length=200, required=False)

    def __init__(self, data: Any, course: Course, takes_several: bool) -> None:
        super().__init__(data)
        field: Any = self.fields["assignment"]
        field.queryset, self.takes_several = course.assignments.all(), takes_several

    def clean(self) -> None:
        count = len(self.cleaned_data.get("assignment", ())) + bool(self.cleaned_data.get("title"))
        if not count and not self.errors:
            raise forms.ValidationError("Choose an assignment, or give a title for a new one.")
        if count > 1 and not self.takes_several:
            raise forms.ValidationError("This activity takes one assignment. Choose one, or give a title.")


@refusing
@signed_in
def choose(request: HttpRequest, user: User, state: str) -> HttpResponse:
    launch = Launch.objects.filter(state=exact(state), user=user, platform__is_active=True).first()
    if launch is None or (context := launch.context) is None:
        raise Refusal("state", "This page has expired.", AGAIN, 404)
    earlier = contexts.before_reinstall(context)
    if role_in(user, context.course_id) != Role.INSTRUCTOR:
        if launch.link:
            is_assistant = role_in(user, context.course_id) == Role.ASSISTANT
            return not_ready(request, is_assistant=is_assistant, is_reinstalled=earlier is not None)
        raise Refusal("role", "Only an instructor of the course can add assignments.", "Ask one to do it.")
    if launch.link and launch.link.assignment_id:
        return redirect("lti-assignment", launch.link.assignment_id)
    if not launch.link:
        check_way_back(launch, our_url(request, "lti-keys"))
    can_resume = earlier is not None and role_in(user, earlier.course_id) == Role.INSTRUCTOR
    original = links.original_of(launch.link, user) if launch.link and not earlier else None
    takes_several = launch.deep_linking.get("accept_multiple", False)
    action = request.POST.get("do")
    form = ChoiceForm(request.POST if action == "choose" else None, context.course, takes_several)
    errors = []
    try:
        if action == "tie":
            contexts.tie(user, context, request.POST.get("code", ""))
            return redirect(request.path)
        if action == "resume" and earlier and can_resume:
            contexts.resume(user, context, earlier)
            return redirect(request.path)
    except contexts.CannotTie as error:
        errors.append(str(error))
    if action == "copy" and original:
        return _finish(request, user, launch, [links.copy_into(context.course, original, user)])
    if form.is_valid():
        return _finish(request, user, launch, _chosen(user, launch, context, form))
    assignments = context.course.assignments.annotate(
        size=Count("exercises"), points=Sum("exercises__revision__points", default=0)
    )
    about = {
        "course": context.course,
        "assignments": assignments.order_by("pk"),
        "takes_several": takes_several,
        "original": original,
        "earlier": earlier,
        "can_resume": can_resume,
        "title": request.POST.get("title", ""),
        "can_tie": contexts.can_tie(context),
        "errors": errors + [error for each in form.errors.values() for error in each],
    }
    return page(request, "lti/choose.html", about)


@transaction.atomic
def _chosen(user: User, launch: Launch, context: Context, form: ChoiceForm) -> list[Assignment]:
    chosen = list(form.cleaned_data["assignment"])
    if title := form.cleaned_data["title"]:
        make = offers.new_assignment if launch.link else offers.offer
        chosen.append(make(user, context, title))
    return list(dict.fromkeys(chosen))


def _finish(request: HttpRequest, user: User, launch: Launch, chosen: list[Assignment]) -> HttpResponse:
    assert launch.context is not None
    for each in chosen:
        audit.record(launch.context.course_id, user, f"Chose “{each.title}” for an activity in the LMS.")
    if link := launch.link:
        links.point(link, chosen[0], link.line_item)
        return redirect("lti-assignment", chosen[0].pk)
    # A double click is answered twice alike, since the browser passes only the second answer on.
    ask_for_sync(launch.context, _TIME_TO_SAVE)
    form = {
        "url": launch.deep_linking["deep_link_return_url"],
        "token": signed_choice(launch, chosen, our_url(request, "lti-launch")),
    }
    return allow(render(request, "lti/return.html", form), "form-action", launch.platform.endpoints)
