"""The check against a colleague's later change, for forms that start blank."""

from collections.abc import Mapping

from courses.dashboard.edit_conflicts import EditConflict, SavedAsSeen


class ReplacesAsSeen(SavedAsSeen):
    """What is typed decides which stored things the form replaces, such as whose extensions.

    `watched` holds the text of each thing that it could replace, by any key. `clean` must call `replaces`.
    """

    is_new = True

    @property
    def seen_version(self) -> str:
        """A form that is refused for another reason has not shown what changed."""
        sent: str = self.data.get("seen_version", "")
        return sent if sent and not self.conflicts else super().seen_version

    def replaces(self, things: Mapping[str, tuple[str, str | None]]) -> None:
        """Keeps only the conflicts about these. Each key has a label, and the text that takes its place."""
        self.conflicts = tuple(
            EditConflict(things[each.label][0], each.saved, things[each.label][1])
            for each in self.conflicts
            if each.label in things
        )
