"""The modules that define tasks."""

from courses.tasks import (
    closing,
    grading,
    practice,
    references,
    regrading,
    simulation,
    summaries,
    sweep,
    variants,
)

__all__ = [
    "closing",
    "grading",
    "practice",
    "references",
    "regrading",
    "simulation",
    "summaries",
    "sweep",
    "variants",
]
