import gzip
import io
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import connection

from courses.models import Course, Draft, Grade, Submission
from courses.operations.backups import schema
from tests.courses.work import SPOILED, graded, waiting
from tests.demo import COMMAND, ROOT, clean_environment
from tests.deployment.rows import contents, fill_empty_tables

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.slow]


@pytest.fixture
def site(student, exercise):
    """Returns the id of a course that was deleted."""
    graded(student, exercise, SPOILED)
    waiting(student, exercise)
    fill_empty_tables()
    deleted = Course.objects.create(title="Deleted").pk
    Course.objects.filter(pk=deleted).delete()
    return deleted


@pytest.fixture
def file(tmp_path):
    return tmp_path / "site.backup"


def manage(*arguments):
    call_command(*map(str, arguments), stdout=io.StringIO(), stderr=io.StringIO())


def empty_the_site():
    call_command("flush", interactive=False)


def test_every_row_of_every_model_comes_back_as_it_was(site, file):
    before = contents()
    assert all(before.values())
    manage("backup", file)
    assert file.stat().st_mode & 0o777 == 0o600
    empty_the_site()
    manage("restore", file)
    assert contents() == before
    assert Course.objects.create(title="Next").pk == site + 1


def test_a_site_moves_to_postgresql_and_back(site, file, postgresql, tmp_path):
    def on_postgresql(*arguments, stdin=None):
        variables = {"PARSEGRADE_DATABASE_URL": postgresql.url, "PARSEGRADE_DATA": str(tmp_path)}
        command, environment = [*COMMAND, "manage", *arguments], clean_environment() | variables
        run = subprocess.run(command, input=stdin, env=environment, cwd=ROOT, capture_output=True)
        assert run.returncode == 0, run.stderr.decode()
        return run.stdout

    Course.objects.update(title="a\ufffd")
    Draft.objects.update(answers={"table": "\\\ufffd"})
    expected = contents()
    if connection.vendor == "sqlite":  # which alone stores NUL
        Course.objects.update(title="a\0")
        Draft.objects.update(answers={"table": "\\\0"})
    manage("backup", file)
    on_postgresql("restore", "-", stdin=file.read_bytes())
    file.write_bytes(on_postgresql("backup", "-"))
    script = (
        "import pickle, sys; from tests.deployment.rows import contents\n"
        "pickle.dump((contents(), Course.objects.create(title='Next').pk), sys.stdout.buffer)"
    )
    assert pickle.loads(on_postgresql("shell", "-v0", "-c", script)) == (expected, site + 1)
    empty_the_site()
    manage("restore", file)
    assert contents() == expected


def test_work_goes_on_during_a_backup_which_shows_one_moment(student, classmate, exercise, file, monkeypatch):
    graded(student, exercise)
    before, last_id = contents(), schema.last_id

    def submit():
        graded(classmate, exercise)
        connection.close()

    def between_two_tables(model):
        if model._meta.db_table == "courses_submission":  # after the results, before their submissions
            with ThreadPoolExecutor() as other_connection:
                other_connection.submit(submit).result()
        return last_id(model)

    monkeypatch.setattr(schema, "last_id", between_two_tables)
    manage("backup", file)
    assert Submission.objects.count() == 2
    empty_the_site()
    manage("restore", file)
    assert contents() == before


def test_an_older_versions_backup_is_migrated_as_it_is_restored(student, exercise, file):
    score = graded(student, exercise, SPOILED).result.score
    released = {key for key in schema.applied() if key[0] in ("auth", "contenttypes", "sessions", "admin")}
    try:
        schema.migrate_to(released | {("courses", "0001_initial")})
        manage("backup", file)
    finally:
        manage("migrate")
    empty_the_site()
    manage("restore", file)
    assert Grade.objects.get(student=student).score == score  # that version had no such table


def test_neither_a_site_nor_a_backup_is_written_over(student, file):
    manage("backup", file)
    User.objects.create_user("later")
    before, saved = contents(), file.read_bytes()
    with pytest.raises(CommandError, match="has data already"):
        manage("restore", file)
    with pytest.raises(CommandError, match="exists already"):
        manage("backup", file)
    assert (contents(), file.read_bytes()) == (before, saved)


def test_a_damaged_file_changes_nothing(site, file):
    manage("backup", file)
    whole = file.read_bytes()
    text, middle = gzip.decompress(whole), len(whole) // 2
    lines = text.splitlines(keepends=True)
    empty_the_site()
    before = contents()
    for damaged, cause in (
        (b"", "not a backup"),
        (text, "Do not unpack"),
        (whole[:middle], "cut short"),
        (whole[:-3], "cut short"),
        (whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :], "damaged|cut short"),
        (whole[:-8] + b"\0\0\0\0" + whole[-4:], "damaged"),
        (whole + whole, "damaged"),
        (gzip.compress(b"[1]"), "not a Parsegrade backup"),
        (gzip.compress(b"".join(lines[:-1])), "last line is missing"),
        (gzip.compress(text.replace(b"0001_initial", b"0999_future")), "newer version"),
        (gzip.compress(text.replace(b'"courses_grade"', b'"other"')), "courses_grade is missing"),
        (gzip.compress(text.replace(b"2031-03-30", b"2031-13-30")), "cannot store a value of"),
        (gzip.compress(b"".join(line for line in lines if b',"student","","",""' not in line)), "do not fit"),
    ):
        file.write_bytes(damaged)
        with pytest.raises(CommandError, match=f"Nothing was restored.*({cause})"):
            manage("restore", file)
        assert contents() == before
