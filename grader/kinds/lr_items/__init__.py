"""LR items and the automata that are made of them."""

from grader.framework.family import Family
from grader.messages import Message

FAMILY = Family(Message("family.lr-items", "Items and automata"), position=2, lecture=4)
