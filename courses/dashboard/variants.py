"""Which student has which grammar."""

from django.urls import URLPattern

urls: list[URLPattern] = []
