"""Regrades, with this process as the worker."""

from courses.models.regrade import Regrade
from courses.regrading import control
from courses.regrading.tasks import regrade_step


def work_off(regrade):
    """Until it needs the instructor again, or has to wait for live grading."""
    before = None
    while True:
        regrade = Regrade.objects.get(pk=regrade.pk)
        if not regrade.is_working or before == (before := (regrade.done, regrade.proposals.count())):
            return regrade
        regrade_step(regrade.ticket)


def previewed(instructor, exercise):
    return work_off(control.preview(instructor, exercise))


def ran(instructor, regrade, never_lowers=False):
    control.run(instructor, regrade, never_lowers=never_lowers)
    return work_off(regrade)


def regraded(instructor, exercise, never_lowers=False):
    return ran(instructor, previewed(instructor, exercise), never_lowers)
