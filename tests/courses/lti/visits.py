"""A browser's part in a launch, and a worker's part in sending."""

from urllib.parse import parse_qsl, urlsplit

from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.test import Client

from courses.lti import syncing, tasks
from courses.lti.models import Context, Platform
from tests.courses.lti.stand_in import LEARNER

NO_SUCH_CLAIM = object()


class Visit:
    """Runs the login at once. `post` then delivers the platform's answer."""

    def __init__(self, lms, client=None, is_cross_site=False, is_new_tab=False):
        self.lms, self.client = lms, client or Client()
        login = {
            "iss": lms.issuer,
            "client_id": lms.client_id,
            "login_hint": "hint",
            "lti_message_hint": "more",
        } | ({"new_tab": "1"} if is_new_tab else {})
        check = self.client.post("/lti/login/", login).url
        if is_cross_site:
            del self.client.cookies["parsegrade_first_party"]
        self.question = dict(parse_qsl(urlsplit(self.client.get(check).url).query))

    def token(
        self, sub="ada", roles=(LEARNER,), context="c1", link="link-1", assignment=None, key=None, claims=()
    ):
        message = self.lms.message(self.question["nonce"], sub, roles, context, link, assignment) | dict(
            claims
        )
        return self.lms.sign(
            {name: value for name, value in message.items() if value is not NO_SUCH_CLAIM}, key
        )

    def post(self, token, **changes):
        form = {"state": self.question["state"], "id_token": token} | changes
        return self.client.post("/lti/launch/", form, follow=True)


def launch(lms, sub="ada", client=None, **about):
    visit = Visit(lms, client)
    return visit.post(visit.token(sub, **about))


def path_of(response):
    return response.request["PATH_INFO"]


def signed_in(response):
    return get_user(response.client)


def person(sub="ada"):
    return User.objects.get(lms__sub=sub)


def send():
    for platform in Platform.objects.all():
        tasks.send_grades(platform.pk)


def sync():
    context = Context.objects.get()
    syncing.ask_for_sync(context)
    tasks.sync_course(context.pk)
    return str(Context.objects.get().sync_report)
