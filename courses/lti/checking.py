"""Reads grades back. An LMS may accept a score and keep another, and its gradebook changes without a word."""

import math
import time
from contextlib import suppress
from typing import Any

from django.db.models import F, QuerySet
from django.utils import timezone

from courses.lti.models import Delivery, Link, Platform, State
from courses.lti.services.connector import Connector
from courses.lti.services.results import Held, read_results
from courses.lti.services.transport import PlatformError, Unavailable
from grader.messages import Message, Text
from grader.points import write_number

_ROUNDING = 2e-5  # as a share of the maximum; Moodle keeps five decimals


def check_sent(connector: Connector, delivery_ids: list[int], seconds: float) -> None:
    """Checks grades that have just been sent. Any that it does not reach are left to `check_column`."""
    end = time.monotonic() + seconds
    unchecked = _accepted().filter(pk__in=delivery_ids, checked_at=None, link__context__shares_results=True)
    rest = list(unchecked)
    with suppress(PlatformError):
        while rest and time.monotonic() < end:
            first = rest[0]
            held = read_results(connector, first.link.line_item, first.sub)
            answered = {first.sub, *held}
            done = [each for each in rest if each.link_id == first.link_id and each.sub in answered]
            for each in done:
                _note(connector.platform, each, held.get(each.sub))
            rest = [each for each in rest if each not in done]


def check_column(connector: Connector, link: Link) -> None:
    """Checks all that a column has accepted. It sends nothing: a teacher may have meant the change."""
    if not (deliveries := list(_accepted().filter(link=link))):  # before the LMS is asked, so none is newer
        return
    try:
        held = read_results(connector, link.line_item)
    except Unavailable:
        raise
    except PlatformError as error:
        reason = Message(
            "lms.column-unread",
            "The LMS took it, but does not show its column now. {reason}",
            reason=error.reason,
        )
        for each in deliveries:
            _unchanged(each).filter(state=State.DELIVERED).update(checked_at=None, reason=reason)
    else:
        for each in deliveries:
            _note(connector.platform, each, held.get(each.sub))


def _accepted() -> QuerySet[Any]:
    deliveries = Delivery.objects.filter(state__in=[State.DELIVERED, State.DIFFERS]).select_related("link")
    return deliveries.annotate(sub=F("enrolment__user__lms__sub"))


def _unchanged(delivery: Delivery) -> QuerySet[Delivery]:
    return Delivery.objects.filter(pk=delivery.pk, changed_at=delivery.changed_at, stamp=delivery.stamp)


def _note(platform: Platform, delivery: Delivery, held: Held | None) -> None:
    reason = _difference(platform, delivery, held)
    state = State.DIFFERS if reason else State.DELIVERED
    _unchanged(delivery).update(state=state, reason=reason, checked_at=timezone.now())


def _difference(platform: Platform, delivery: Delivery, held: Held | None) -> Text:
    """Why the LMS's grade is not ours. Empty if it is."""
    ours = None if delivery.points is None else delivery.points / delivery.maximum
    if held is None:
        cleared = Message(
            "lms.cleared",
            "The LMS has no grade: it was cleared there, or the course was reset. Resend to put it back.",
        )
        return "" if ours is None else cleared
    theirs = held.score / held.maximum
    if ours is not None and math.isclose(ours, theirs, abs_tol=_ROUNDING):
        return ""
    score, maximum = write_number(held.score), write_number(held.maximum)
    if ours is not None and ours > theirs == 1 and platform.is_moodle:
        return Message(
            "lms.capped",
            "The LMS has {score} of {maximum}, since it allows no grade above the maximum.",
            score=score,
            maximum=maximum,
        )
    if platform.is_moodle:
        return Message(
            "lms.overridden",
            "The LMS has {score} of {maximum}. Moodle keeps a grade that was typed into it, whatever is sent. "
            "To use ours, clear “Overridden” in its gradebook, then resend.",
            score=score,
            maximum=maximum,
        )
    return Message(
        "lms.changed",
        "The LMS has {score} of {maximum}: it was changed there. Resend to replace it with ours.",
        score=score,
        maximum=maximum,
    )
