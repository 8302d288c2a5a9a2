"""What a form needs to know of a kind and of its options."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

# block: text of several lines. lines: a list, with an entry on each line. choices: any of the choices.
Control = Literal["line", "block", "lines", "choice", "choices", "flag"]


class Option(NamedTuple):
    key: str
    label: str
    help: str = ""
    control: Control = "line"
    choices: Mapping[str, str] = {}  # labels, by value
    default: tuple[str, ...] = ()  # what is chosen if the key is left out; ("true",) for a flag that is on
    is_alias: bool = False  # another option says the same, so a form offers this one only where it is in use


class Description(NamedTuple):
    title: str
    summary: str
    options: tuple[Option, ...] = ()
