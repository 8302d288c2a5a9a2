"""A family of kinds, as its package declares it."""

from typing import NamedTuple

from grader.messages import Message


class Family(NamedTuple):
    title: Message
    position: int  # in the editor's menu
    lecture: int  # in the order of a course, as the demo has it
