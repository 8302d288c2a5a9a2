"""The LMS pages of the dashboard."""

from typing import Any

from django.urls import URLPattern

urls: list[URLPattern] = []
admins: dict[type[Any], type[Any]] = {}
