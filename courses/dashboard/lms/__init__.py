"""The LMS pages of the dashboard."""

from typing import Any

from django.urls import path

from courses.dashboard.lms import course_page
from courses.dashboard.lms.site_wide import InvitationAdmin, PlatformAdmin, SigningKeyAdmin
from courses.lti.models import Invitation, Platform, SigningKey

urls = [
    path("lms/", course_page.lms_page, name="course_lms"),
    path("lms/resend/", course_page.resend, name="course_lms_resend"),
    path("lms/sync/", course_page.sync, name="course_lms_sync"),
    path("lms/code/", course_page.tie_code, name="course_lms_code"),
    path("lms/disconnect/", course_page.disconnect, name="course_lms_disconnect"),
]
admins: dict[type[Any], type[Any]] = {
    Platform: PlatformAdmin,
    Invitation: InvitationAdmin,
    SigningKey: SigningKeyAdmin,
}
