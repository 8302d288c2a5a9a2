"""A form is saved on what its user saw, so that one left open cannot undo a colleague's later change."""

from collections.abc import Mapping
from datetime import datetime
from functools import cached_property
from hashlib import sha256
from typing import Any, NamedTuple

from django import forms
from django.contrib.auth.models import User

CONFLICT = "Someone changed this while you had it open. Look at the changes, then save again."


class LastSave(NamedTuple):
    author: User | None
    made_at: datetime


class EditConflict(NamedTuple):
    label: str
    saved: str
    typed: str | None  # None if the user left it alone


class SavedAsSeen(forms.BaseForm):
    """A mixin for a form whose `initial` is what is stored. Put dashboard/conflicts.html inside its <form>.

    Lock the row, read it, validate and save in one transaction. The hidden `seen_version` holds a digest of each
    value that was shown. If one has changed, the form is refused; it comes back with what the user changed, and
    with the stored value wherever they changed nothing.
    """

    watched: Mapping[str, str] = {}  # by label: what else the user relied on, though it is no field
    last_save: LastSave | None = None
    is_new = False  # nothing is stored yet, so only `watched` can change
    conflicts: tuple[EditConflict, ...] = ()

    @property
    def seen_version(self) -> str:
        shown = [*self._stored.items(), *self.watched.items()]
        return " ".join([*(_digest(*each) for each in shown), self._last_save_digest])

    @property
    def unseen_save(self) -> LastSave | None:
        """The last save, unless the user had seen it: the change was then made by some other way."""
        return None if self._last_save_digest in self._seen else self.last_save

    def full_clean(self) -> None:
        if self._seen:
            self._merge()
        super().full_clean()
        if self.conflicts:
            self.add_error(None, forms.ValidationError(CONFLICT, "conflict"))

    def take_stored(self, name: str) -> None:
        """Puts a field's stored value in place of the one that was sent."""
        data: Any = self.data
        self.data = data = data.copy()
        data[self.add_prefix(name)] = self._stored[name]

    def _merge(self) -> None:
        conflicts = [
            EditConflict(label, text, None)
            for label, text in self.watched.items()
            if _digest(label, text) not in self._seen
        ]
        for name, stored in self._stored.items():
            field = self[name]
            typed = _as_text(field, field.data)
            if _digest(name, stored) in {*self._seen, _digest(name, typed)}:
                continue
            label, saved = str(field.label), _in_words(field, stored)
            if _digest(name, typed) in self._seen:
                self.take_stored(name)
                conflicts.append(EditConflict(label, saved, None))
            else:
                conflicts.append(EditConflict(label, saved, _in_words(field, typed)))
        self.conflicts = tuple(conflicts)

    @cached_property
    def _seen(self) -> set[str]:
        return set(self.data.get("seen_version", "").split())

    @cached_property
    def _stored(self) -> dict[str, str]:
        return {
            name: _as_text(self[name], field.prepare_value(self[name].initial))
            for name, field in self.fields.items()
            if not (self.is_new or field.disabled or field.widget.is_hidden)
        }

    @property
    def _last_save_digest(self) -> str:
        return _digest("", str(self.last_save and self.last_save.made_at.timestamp()))


def _as_text(field: forms.BoundField, value: Any) -> str:
    """A field's value as a browser would send it."""
    if isinstance(field.field, forms.BooleanField):
        return "on" if value else ""
    if isinstance(value, datetime):
        value = field.field.widget.format_value(value)
    return "" if value is None else str(value)


def _in_words(field: forms.BoundField, text: str) -> str:
    if isinstance(field.field, forms.BooleanField):
        return "yes" if text else "no"
    if isinstance(field.field, forms.DateTimeField):
        return text.replace("T", " ")
    return next((str(label) for key, label in getattr(field.field, "choices", ()) if str(key) == text), text)


def _digest(name: str, text: str) -> str:
    """A browser changes line ends, and a form strips the ends of a text."""
    return sha256(repr((name, text.strip().splitlines())).encode()).hexdigest()[:12]
