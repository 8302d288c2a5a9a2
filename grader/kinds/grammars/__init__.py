"""Grammars that a student writes."""

from grader.framework.family import Family
from grader.messages import Message

FAMILY = Family(Message("family.grammars", "Writing grammars"), position=6, lecture=6)
