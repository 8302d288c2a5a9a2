"""The column of an error, which is put into words only when it is shown."""

import json
import re
from typing import TYPE_CHECKING, Any

from django.db import models

from grader.messages import Message, Text, restored, stored

if TYPE_CHECKING:
    _TextField = models.TextField[Text, Text]
else:
    _TextField = models.TextField


class MessageField(_TextField):
    """Holds a Message as JSON. A string stays a string: "" for no error, or the English of an older row."""

    def get_prep_value(self, value: Any) -> Any:
        if not isinstance(value, Message):
            return super().get_prep_value(value)
        # A NUL that the message quotes is replaced, since no page can show it.
        return re.sub(r"\\u0000|(\\.)", lambda escape: escape[1] or r"\ufffd", json.dumps(stored(value)))

    def from_db_value(self, value: str | None, *_: object) -> "Text | None":
        return restored(json.loads(value)) if value and value.startswith('{"code": "') else value

    def deconstruct(self) -> Any:
        """To migrations and backups it is a TextField, so they copy its text as it is."""
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.TextField", args, kwargs
