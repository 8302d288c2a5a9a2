from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone

from benchmarks.floor.models import Row
from courses.celery import app

rows = Row._default_manager


@app.task(name="finish")
def finish(row_id: int) -> None:
    rows.filter(pk=row_id).update(done_at=timezone.now())


def store(request: HttpRequest) -> HttpResponse:
    row = rows.create(text=request.body.decode())
    finish.delay(row.pk)
    return HttpResponse(str(row.pk))


urlpatterns = [path("store/", store), path("health/ready", lambda request: HttpResponse())]
