"""The modules that define tasks."""

from courses.tasks import closing, grading, practice, references, regrading, summaries, sweep, variants

__all__ = ["closing", "grading", "practice", "references", "regrading", "summaries", "sweep", "variants"]
