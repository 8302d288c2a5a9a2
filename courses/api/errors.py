"""The one shape of an error, and how every failure comes to have it."""

import logging
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any

from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import (
    Http404,
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    JsonResponse,
    UnreadablePostError,
)
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import BaseModel, Field

from grader.service import MAX_BYTES

logger = logging.getLogger(__name__)


class Detail(BaseModel):
    place: str = Field(examples=["body.answers.table"])
    message: str


class Error(BaseModel):
    code: str = Field(description="For programs. It does not change.", examples=["not-found"])
    message: str = Field(description="For people.")
    details: list[Detail] = Field(description="What is wrong, and where, in an invalid request.")


class Failure(BaseModel):
    error: Error


class ApiError(Exception):
    def __init__(
        self,
        status: int,
        code: str,
        message: str,
        details: Sequence[Detail] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message)
        self.status = status
        self.failure = Failure(error=Error(code=code, message=message, details=list(details)))
        self.headers = {"WWW-Authenticate": "Bearer"} if status == 401 else headers


def invalid(*details: Detail) -> ApiError:
    return ApiError(422, "invalid", f"{details[0].place}: {details[0].message}", details)


def too_large() -> ApiError:
    return ApiError(413, "too-large", f"The body is over the limit of {MAX_BYTES:,} bytes.")


def respond(request: HttpRequest, cause: Exception | type[Exception]) -> HttpResponse:
    error = _explained(cause)
    return JsonResponse(error.failure.model_dump(), status=error.status, headers=error.headers)


def with_json_errors(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Answers in JSON what fails outside an operation. No cookie is read here, so there is no request to forge."""

    @csrf_exempt
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        try:
            response = view(request, **kwargs)
            if response.status_code == 405:
                message = f"This path takes only {response['Allow']}."
                raise ApiError(405, "wrong-method", message, headers={"Allow": response["Allow"]})
        except Exception as error:
            return respond(request, error)
        return response

    return guarded


def _explained(cause: Exception | type[Exception]) -> ApiError:
    match cause:
        case ApiError():
            return cause
        case HttpError(__cause__=ApiError() as from_parser):
            return from_parser
        case AuthenticationError():
            return ApiError(401, "no-token", "Send a token in the header “Authorization: Bearer TOKEN”.")
        case ValidationError():
            return invalid(*(Detail(place=_place(each["loc"]), message=each["msg"]) for each in cause.errors))
        case Http404():
            return ApiError(404, "not-found", "This does not exist, or your token does not reach it.")
        case RequestDataTooBig():
            return too_large()
        case SuspiciousOperation() | UnreadablePostError():
            return ApiError(400, "bad-request", "The request is malformed or incomplete.")
    logger.exception("An API request failed")
    return ApiError(
        500, "server-error", "This failed on our side. It is safe to send the same request again."
    )


def _place(location: Sequence[str | int]) -> str:
    """ninja puts the name of the view's parameter after “body”, which means nothing to a client."""
    source, *steps = location
    return ".".join(map(str, [source, *(steps[1:] if source == "body" else steps)]))
