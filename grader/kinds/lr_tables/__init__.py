"""LR tables and their conflicts."""

from grader.framework.family import Family
from grader.messages import Message

FAMILY = Family(Message("family.lr-tables", "LR tables and conflicts"), position=3, lecture=3)
