"""Shows a statement as sanitised Markdown."""

from django import template

from courses.display.statements import render_statement

register = template.Library()
register.filter("statement", render_statement)
