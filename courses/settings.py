"""Settings. Those that come from the environment are listed in docs/operations.md."""

from datetime import timedelta
from typing import Any
from urllib.parse import unquote

import django_stubs_ext
from django.templatetags.static import static
from django.urls import reverse_lazy

from courses.config import environment, logs
from courses.config.data_folder import default_folder, secret_key

django_stubs_ext.monkeypatch()  # lets Django's classes take type arguments

if _IS_PRODUCTION := environment.is_production():
    environment.check_production()

DATA_FOLDER = default_folder()
SECRET_KEY = environment.text("SECRET_KEY") or secret_key(DATA_FOLDER)
METRICS_TOKEN = environment.text("METRICS_TOKEN")

PUBLIC_URL = environment.public_url()
ALLOWED_HOSTS = environment.host_names() + ([] if _IS_PRODUCTION else environment.LOOPBACK)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
PROXIES = environment.number("PROXIES", 0, least=0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_URL.startswith("https:")
SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _IS_PRODUCTION
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _IS_PRODUCTION else 0

CONTENT_SECURITY_POLICY = {  # courses/dashboard/theme_policy.py adds what the dashboard's theme needs
    "DIRECTIVES": {
        **{name: ["'none'"] for name in ("default-src", "base-uri", "frame-ancestors")},
        **{name: ["'self'"] for name in ("script-src", "style-src", "connect-src", "form-action")},
        "img-src": ["'self'", "data:"],  # drawings are images, in which no script runs
    },
}

INSTALLED_APPS = [
    "courses",
    "courses.api",
    "courses.lti",
    "courses.operations",
    "unfold.apps.BasicAppConfig",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "django_htmx",
    "ninja",
]
MIDDLEWARE = [
    "courses.operations.monitoring.MonitoringMiddleware",
    "courses.operations.proxy.ProxyMiddleware",
    "courses.operations.request_log.RequestLogMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "courses.lti.framing.FramingMiddleware",  # above all that set cookies or a content security policy
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "courses.rules.sent_forms.SentFormsMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "courses.accounts.lockouts.KnownBrowserMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "courses.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
STATIC_URL = "/static/"
STATIC_ROOT = environment.text("STATIC") or None
WHITENOISE_USE_FINDERS = not STATIC_ROOT  # an installed package has no collectstatic step
if STATIC_ROOT:
    STORAGES = {
        "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
        "staticfiles": {"BACKEND": "courses.operations.static_files.Storage"},
    }

_SQLITE = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_FOLDER / "parsegrade.sqlite3",
    # A deferred transaction fails at once when it meets a writer; an immediate one waits its turn.
    "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": "PRAGMA journal_mode=WAL"},
}
DATABASES: dict[str, Any] = {
    "default": {
        **(environment.database() or _SQLITE),
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = "UTC"

LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "courses.accounts.sessions.Backend",  # the last one signs in by link, by code and from an LMS
]
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "courses.accounts.lockouts.counted_name"
AXES_CLIENT_IP_CALLABLE = "courses.accounts.lockouts.counted_address"
AXES_FAILURE_LIMIT = "courses.accounts.lockouts.failure_limit"
AXES_LOCKOUT_CALLABLE = "courses.accounts.lockouts.locked_out"
AXES_COOLOFF_TIME = timedelta(minutes=2)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
SESSION_ENGINE = "courses.accounts.sessions"
# Cookies ignore ports, so the usual names would clash with any other Django site on this machine.
SESSION_COOKIE_NAME = "parsegrade_session"
CSRF_COOKIE_NAME = "parsegrade_csrf"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 100_000  # each cell of a table is a field
PATIENCE = timedelta(seconds=10)  # before work that was lost, or that failed, is tried again
SUBMISSIONS_PER_MINUTE = environment.number("SUBMISSIONS_PER_MINUTE", 20)  # for each student
API_REQUESTS_PER_MINUTE = environment.number("API_REQUESTS_PER_MINUTE", 600)  # for each token

_MAIL = environment.mail_server()
EMAIL_HOST = _MAIL.hostname or ""  # empty on a site with no mail server
EMAIL_USE_TLS, EMAIL_USE_SSL = _MAIL.scheme == "smtp+tls", _MAIL.scheme == "smtps"
EMAIL_PORT = _MAIL.port or (587 if EMAIL_USE_TLS else 465 if EMAIL_USE_SSL else 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_MAIL.username or ""), unquote(_MAIL.password or "")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text("MAIL_FROM", "parsegrade@localhost")

CELERY_BROKER_URL = environment.text("BROKER_URL", f"redis+socket://{DATA_FOLDER}/broker.sock")
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "max_retries": 0,
    "socket_connect_timeout": 1,
    "socket_timeout": 5,
    # The sweep finds what a dead worker had reserved. Kombu's own record of that kills a worker that loses Redis.
    "ack_emulation": False,
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # the sweep queues again whatever the broker missed
CELERY_TASK_SOFT_TIME_LIMIT = 50
CELERY_TASK_TIME_LIMIT = 60
CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # or a submission waits behind work that a worker has reserved
WORKER_MEMORY_MB = environment.number("WORKER_MEMORY_MB", 1024, least=400)  # a task fails beyond this
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 190_000  # in KiB; one that has drawn pictures holds about 170,000
CELERY_DB_REUSE_MAX = 1_000
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # the schedule is fixed, so it needs no file

LOGGING = logs.configuration()

_BLUES = (
    "eff5fc",
    "dce9f8",
    "bcd4f1",
    "8eb6e6",
    "5a92d6",
    "3573c2",
    "245ba6",
    "1e4a87",
    "1d406f",
    "1c375c",
    "13233d",
)
UNFOLD = {
    "SITE_TITLE": "Parsegrade",
    "SITE_HEADER": "Parsegrade",
    "SITE_SUBHEADER": "Dashboard",
    "SITE_URL": reverse_lazy("home"),
    "SITE_ICON": lambda request: static("courses/icon.svg"),
    "SITE_FAVICONS": [{"rel": "icon", "href": lambda request: static("courses/icon.svg")}],
    "THEME": "light",
    "STYLES": [
        lambda request: static("courses/answers.css"),
        lambda request: static("courses/dashboard.css"),
    ],
    "COLORS": {
        "primary": {
            str(shade): f"#{blue}"
            for shade, blue in zip((50, *range(100, 1000, 100), 950), _BLUES, strict=True)
        }
    },
    "SIDEBAR": {"navigation": "courses.dashboard.admin_site.navigation"},
}
