"""A course's API tokens."""

from django.urls import URLPattern

urls: list[URLPattern] = []
