"""Kinds and their options in words, for an author's form. A kind that is not described here still gets one."""

from grader.kinds import kind_named, kind_names
from grader.kinds.forms.catalogue import CATALOGUE
from grader.kinds.forms.descriptions import Description, Option

__all__ = ["Description", "Option", "describe", "topics"]

OTHER_TOPIC = "Other"

_DESCRIBED = {name: description for kinds in CATALOGUE.values() for name, description in kinds.items()}


def topics() -> dict[str, list[str]]:
    """The names of the kinds, by topic."""
    grouped = {topic: list(kinds) for topic, kinds in CATALOGUE.items()}
    others = [name for name in kind_names() if name not in _DESCRIBED]
    return grouped | ({OTHER_TOPIC: others} if others else {})


def describe(name: str) -> Description:
    """The kind says which options there are. One without a description is a line of text."""
    description = _DESCRIBED.get(name, Description(name, ""))
    keys = kind_named(name).options
    options = {option.key: option for option in description.options if option.key in keys}
    return description._replace(
        options=(*options.values(), *(Option(key, key) for key in keys if key not in options))
    )
