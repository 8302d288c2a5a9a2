"""What stands above a student's grammar is true of it."""

from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse

from courses.exercises.files import add_from_bank
from courses.exercises.variants import revision_for
from courses.exercises.wording import wording_warnings
from courses.models import Exercise, Revision
from tests.courses.api.calls import Program
from tests.courses.practice.test_drills import started

BANKS = {"title": "As many b as a", "statement": "Some number of a, then the same number of b."}
TITLE, STATEMENT = "Sets, a table and two classes", "Work out the sets first. The table is built from them."


@pytest.fixture
def counting(assignment):
    return add_from_bank(assignment, "a-n-b-n")


def migrate():
    import_module("courses.migrations.0006_wording_of_varied_exercises").reword_varied_exercises(apps, None)


@pytest.mark.parametrize("still_varies", [True, False])
def test_a_copy_that_varied_in_a_released_database_is_reworded(as_user, student, counting, still_varies):
    Exercise.objects.update(is_varied=True)
    own = revision_for(student, Exercise.objects.get())
    Revision.objects.filter(pk=own.pk).update(definition=own.definition | BANKS)
    Exercise.objects.update(is_varied=still_varies)

    migrate()

    page, home = (as_user(student).get(url).text for url in (counting.get_absolute_url(), reverse("home")))
    assert STATEMENT in page
    assert TITLE in home
    assert not any(text in page + home for text in BANKS.values())
    assert Revision.objects.get(pk=own.pk).definition["grammar"] == own.definition["grammar"]
    Exercise.objects.get().save()
    assert Exercise.objects.get().revision_id == counting.revision_id


def test_a_varied_bank_exercise_is_reworded_wherever_it_is_shown(
    as_user, student, instructor, course, counting
):
    counting.is_varied = True
    counting.save()
    sheet = reverse("admin:course_sheet", args=[course.pk, counting.assignment_id])
    pages = [
        as_user(student).get(counting.get_absolute_url()),
        as_user(student).get(reverse("home")),
        as_user(instructor).get(sheet),
        Program(student, course).get(f"exercises/{counting.pk}"),
    ]
    for page in pages:
        assert TITLE in page.text
        assert not any(text in page.text for text in BANKS.values())


def test_a_drill_does_not_bear_the_title_of_the_models_language(as_user, student, counting):
    page = as_user(student).get(started(as_user(student), counting).get_absolute_url())
    assert TITLE in page.text
    assert not any(text in page.text for text in BANKS.values())


def test_a_copy_that_never_varied_keeps_the_banks_wording(counting):
    migrate()
    assert Exercise.objects.values("title", "statement").get() == BANKS


def test_only_the_author_of_a_varied_exercise_is_warned(counting):
    assert wording_warnings(counting) == []
    counting.is_varied = True
    title, statement = wording_warnings(counting)
    assert TITLE in title
    assert STATEMENT in statement


def test_the_list_of_grammars_warns_of_the_authors_own_words(as_user, instructor, course, counting):
    counting.is_varied, counting.statement = True, "Mind that S can vanish."
    counting.save()
    page = as_user(instructor).get(reverse("admin:course_variants", args=[course.pk, counting.pk]))
    assert "may not hold in the statement: “S”" in page.text
