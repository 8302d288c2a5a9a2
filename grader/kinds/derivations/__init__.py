"""Derivations, trees, and the sentences of a language."""

from grader.framework.family import Family
from grader.messages import Message

FAMILY = Family(Message("family.derivations", "Derivations and languages"), position=5, lecture=1)
