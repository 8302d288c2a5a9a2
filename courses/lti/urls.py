"""Under /lti/. Platforms store the first three, so they never change."""

from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from courses.lti import keys, registration
from courses.lti.launching import choosing, entrance, landing


@require_safe
@cache_control(max_age=300)
def key_set(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"keys": [keys.public_jwk(key) for key in keys.published_keys()]})


urlpatterns = [
    path("login/", entrance.login, name="lti-login"),
    path("launch/", entrance.answer, name="lti-launch"),
    path("jwks/", key_set, name="lti-keys"),
    path("check/<slug:state>/", entrance.check, name="lti-check"),
    path("enter/<slug:state>/", entrance.enter, name="lti-enter"),
    path("choose/<slug:state>/", choosing.choose, name="lti-choose"),
    path("assignments/<int:pk>/", landing.assignment, name="lti-assignment"),
    path("register/<slug:secret>/", registration.register, name="lti-register"),
]
