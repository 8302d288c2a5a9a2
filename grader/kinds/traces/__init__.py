"""The steps of a parser on one string."""

from grader.framework.family import Family
from grader.messages import Message

FAMILY = Family(Message("family.traces", "Traces"), position=4, lecture=5)
