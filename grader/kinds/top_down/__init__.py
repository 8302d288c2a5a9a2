"""FIRST, FOLLOW, LL tables, and the classes that a grammar is in."""

from grader.framework.family import Family
from grader.messages import Message

FAMILY = Family(Message("family.top-down", "Sets, LL tables and classes"), position=1, lecture=2)
