"""Runs Open edX's LTI platform alone, in .venv-platform: open_edx.py DATA_FOLDER TOOL_URL

Every LTI endpoint is lti-consumer-xblock's own. This file stands in only for the LMS around it: one course with
one block, its people, and a page with a frame.
"""

import sys
import threading
from html import escape
from pathlib import Path
from types import SimpleNamespace

import django
from django.conf import settings
from django.core.management import call_command
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler
from django.core.wsgi import get_wsgi_application
from django.http import HttpResponse, JsonResponse
from django.urls import include, path

COURSE = "course-v1:Campus+Compilers+2027"
BLOCK = "block-v1:Campus+Compilers+2027+type@lti_consumer+block@homework"
ROLES = {"teacher": "instructor", "student-1": "student", "student-2": "student", "student-3": "student"}

urlpatterns = []
gradebook = {}
is_up = threading.Event()
is_up.set()


def outages(get_response):
    """While the platform is down, calls to its services hang, and then fail."""

    def respond(request):
        if "/v1/lti/" in request.path and not is_up.is_set():
            is_up.wait()
            return HttpResponse(status=503)
        return get_response(request)

    return respond


def configure(folder, url):
    settings.configure(
        SECRET_KEY="only for tests",
        ALLOWED_HOSTS=["localhost", "127.0.0.1"],
        ROOT_URLCONF=__name__,
        INSTALLED_APPS=[
            "django.contrib.auth",
            "django.contrib.contenttypes",
            "django.contrib.sessions",
            "config_models",
            "lti_consumer",
        ],
        MIDDLEWARE=[
            f"{__name__}.outages",
            "edx_django_utils.cache.middleware.RequestCacheMiddleware",
            "django.contrib.sessions.middleware.SessionMiddleware",
            "django.contrib.auth.middleware.AuthenticationMiddleware",
        ],
        DATABASES={
            "default": {
                "ENGINE": "django.db.backends.sqlite3",
                "NAME": folder / "platform.sqlite3",
                "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60},  # its threads wait their turn
            }
        },
        MIGRATION_MODULES={"lti_consumer": None, "auth": None, "contenttypes": None},
        TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
        DEFAULT_AUTO_FIELD="django.db.models.AutoField",
        STATIC_URL="/static/",
        LMS_ROOT_URL=url,
        PLATFORM_NAME="Campus",
        USAGE_ID_PATTERN=r"(?P<usage_id>block-v1:[^/]+)",
        LOGGING={
            "version": 1,
            "disable_existing_loggers": False,
            "handlers": {"log": {"class": "logging.StreamHandler"}},
            "root": {"handlers": ["log"]},
        },
    )
    django.setup()
    call_command("migrate", run_syncdb=True, verbosity=0)


def stand_in_for_the_lms():
    from django.contrib.auth.models import User
    from lti_consumer.plugin import compat

    User.profile = property(lambda user: None)  # the roster's query prefetches the LMS's profiles
    users = {name: User.objects.create(username=name) for name in ROLES}
    block = SimpleNamespace(
        display_name="Homework",
        weight=10,
        has_score=True,
        scope_ids=SimpleNamespace(usage_id=BLOCK),
        context_id=COURSE,
        lti_1p3_passport_id=None,
        is_past_due=lambda: False,
        max_score=lambda: 10,
        set_user_module_score=lambda user, score, *rest: gradebook.update({user.username: score}),
    )
    compat.load_enough_xblock = compat.load_block_as_user = lambda location: block
    compat.get_user_from_external_user_id = users.get
    compat.user_has_studio_write_access = lambda *args: True
    compat.get_course_members = lambda course: {
        user.pk: {"id": user.pk, "roles": [ROLES[name]]} for name, user in users.items()
    }
    compat.batch_get_or_create_externalids = lambda _: {
        user.pk: SimpleNamespace(external_user_id=name) for name, user in users.items()
    }


def add_the_tool(tool):
    from lti_consumer.models import Lti1p3Passport, LtiConfiguration
    from opaque_keys.edx.keys import UsageKey

    return LtiConfiguration.objects.create(
        location=UsageKey.from_string(BLOCK),
        version=LtiConfiguration.LTI_1P3,
        config_store=LtiConfiguration.CONFIG_ON_DB,
        lti_1p3_passport=Lti1p3Passport.objects.create(lti_1p3_tool_keyset_url=f"{tool}lti/jwks/"),
        lti_1p3_oidc_url=f"{tool}lti/login/",
        lti_1p3_launch_url=f"{tool}lti/launch/",
        lti_advantage_deep_linking_enabled=True,
        lti_advantage_deep_linking_launch_url=f"{tool}lti/launch/",
        lti_advantage_enable_nrps=True,
    )


def add_pages(tool):
    from lti_consumer import api
    from lti_consumer.data import Lti1p3LaunchData
    from lti_consumer.models import LtiAgsScore

    def launch_data(name):
        return Lti1p3LaunchData(
            user_id=name,
            user_role=ROLES[name],
            config_id=tool.config_id,
            resource_link_id=BLOCK,
            name=f"Simulated {name.replace('-', ' ')}",
            context_id=COURSE,
            context_title="Compiler Construction",
        )

    def framed(url):
        return HttpResponse(
            f'<h1>Open edX</h1><iframe name="tool" width="1200" height="800" src="{escape(url)}"></iframe>'
        )

    def studio(request):
        return framed(api.get_lti_1p3_launch_start_url(launch_data("teacher"), deep_link_launch=True))

    def unit(request, name):
        return framed(api.get_lti_1p3_content_url(launch_data(name)))

    def details(request):
        return JsonResponse(api.get_lti_1p3_launch_info(launch_data("teacher")))

    def switch(request):
        is_up.set() if "up" in request.GET else is_up.clear()
        return HttpResponse()

    def grades(request):
        scores = {each.user_id: [each.score_given, each.score_maximum] for each in LtiAgsScore.objects.all()}
        return JsonResponse({"scores": scores, "gradebook": gradebook})

    urlpatterns.extend(path(f"{view.__name__}/", view) for view in (studio, details, switch, grades))
    urlpatterns.extend([path("unit/<name>/", unit), path("api/", include("lti_consumer.plugin.urls"))])


if __name__ == "__main__":
    server = ThreadedWSGIServer(("127.0.0.1", 0), WSGIRequestHandler)
    address = f"http://localhost:{server.server_port}"  # another site than the tool's 127.0.0.1
    configure(Path(sys.argv[1]), address)
    stand_in_for_the_lms()
    add_pages(add_the_tool(sys.argv[2]))
    server.set_app(get_wsgi_application())
    print(address, flush=True)
    server.serve_forever()
