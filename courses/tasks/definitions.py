"""The modules that define tasks."""

from courses.tasks import (
    batches,
    closing,
    grading,
    practice,
    references,
    regrading,
    simulation,
    summaries,
    sweep,
    turns,
    variants,
)

__all__ = [
    "batches",
    "closing",
    "grading",
    "practice",
    "references",
    "regrading",
    "simulation",
    "summaries",
    "sweep",
    "turns",
    "variants",
]
