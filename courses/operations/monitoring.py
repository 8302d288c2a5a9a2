"""The addresses that machines ask for: liveness, readiness and metrics."""

from collections.abc import Callable

from django.conf import settings
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from redis import RedisError

from courses.operations import pulses
from courses.operations.disk import Disk


class MonitoringMiddleware:
    """Comes first, since probes call a node by its address and over plain HTTP, which the site refuses."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self.is_migrated = False
        self.disk = Disk()
        self.views = {"/health/live": _live, "/health/ready": self._ready, "/metrics": _metrics}

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not (view := self.views.get(request.path_info.removesuffix("/"))):
            return self.get_response(request)
        response = view(request)
        response["Cache-Control"] = "no-store"
        return response

    def _ready(self, request: HttpRequest) -> HttpResponse:
        """Answers the readiness check.

        Without the broker, the scheduler or a worker, a node still saves work, so it stays in service.
        """
        states = {"database": self._database(), **_background()}
        is_database_up = states["database"] == "up"
        if error := self.disk.write_error(is_database_up=is_database_up):
            states["disk"] = error
        is_ready = is_database_up and not error
        status = "unavailable" if not is_ready else "ok" if set(states.values()) == {"up"} else "degraded"
        return JsonResponse({"status": status, **states}, status=200 if is_ready else 503)

    def _database(self) -> str:
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1")
            if not self.is_migrated:
                executor = MigrationExecutor(connection)
                self.is_migrated = not executor.migration_plan(executor.loader.graph.leaf_nodes())
        except Error:
            return "down"
        return "up" if self.is_migrated else "not migrated"


def _background() -> dict[str, str]:
    """The scheduler and the workers are named only when they are missed."""
    try:
        return {"broker": "up", **dict.fromkeys(pulses.silent_parts(), "down")}
    except RedisError:
        return {"broker": "down"}


def _live(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok"})


def _metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return HttpResponse("Set PARSEGRADE_METRICS_TOKEN to switch metrics on.\n", "text/plain", status=404)
    if not constant_time_compare(
        request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"
    ):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    from courses.operations.metrics import exposition  # most sites never load Prometheus's client

    return HttpResponse(exposition(), "text/plain; version=0.0.4; charset=utf-8")
