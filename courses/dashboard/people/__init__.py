"""The people in a course."""

from django.urls import URLPattern

urls: list[URLPattern] = []
