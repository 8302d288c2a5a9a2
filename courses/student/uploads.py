"""Turns an uploaded table into text, which the page then pastes into its grid. Nothing is stored."""

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from courses.display.pages import signed_in
from grader.service import MAX_BYTES, InputError, decode, is_spreadsheet, reading, xlsx_to_csv


@require_POST
@signed_in
def read_table(request: HttpRequest, student: User) -> HttpResponse:
    if not (upload := request.FILES.get("file")):
        return JsonResponse({"error": "No file was sent."}, status=400)
    data = upload.read(MAX_BYTES + 1)
    try:
        with reading(file=upload.name):
            return JsonResponse({"text": xlsx_to_csv(data) if is_spreadsheet(data) else decode(data)})
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
