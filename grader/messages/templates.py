"""Sentences whose parameters come later, as those of a stored finding do."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.messages.message import Message, Parameter, Plural, placeholders


class Template(NamedTuple):
    """Calling it gives the message. With a `plural`, the parameter `count` chooses the form."""

    code: str
    text: str
    plural: str = ""

    @property
    def placeholders(self) -> set[str]:
        return placeholders(self.text) | placeholders(self.plural)

    def __call__(self, /, **params: Parameter) -> Message:
        """Parameters that the sentence does not show are dropped."""
        shown = {name: params[name] for name in sorted(self.placeholders)}
        if not self.plural:
            return Message(self.code, self.text, **shown)
        shown.pop("count", None)
        return Plural(self.code, self.text, self.plural, count=int(str(params["count"])), **shown)

    def outline(self) -> Message:
        """The sentence with an ellipsis for each parameter."""
        return Message(self.code, self.text, **dict.fromkeys(self.placeholders, "…"))


class ByValue(NamedTuple):
    """A whole sentence for each value of a parameter that is a word, such as "shift" or "reduce"."""

    parameter: str
    templates: Mapping[str, "Template | ByValue"]

    @property
    def placeholders(self) -> set[str]:
        return {self.parameter}.union(*(template.placeholders for template in self.templates.values()))

    def __call__(self, /, **params: Parameter) -> Message:
        return self.templates[str(params.get(self.parameter, ""))](**params)

    def outline(self) -> Message:
        return next(iter(self.templates.values())).outline()
