"""A student's request for review."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
