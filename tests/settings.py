"""The product's settings, on a scratch folder with no broker listening in it."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="parsegrade-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith(("PARSEGRADE_", "CELERY_"))]:
    del os.environ[_name]
os.environ |= {"PARSEGRADE_DATA": _folder, "PARSEGRADE_SECRET_KEY": "only for tests"}
if _url := os.environ.get("TEST_DATABASE_URL"):
    os.environ["PARSEGRADE_DATABASE_URL"] = _url

from courses.settings import *  # noqa: E402, F403

# A file, since threads cannot wait their turn at a database in memory.
if not _url:
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"  # noqa: F405
WHITENOISE_AUTOREFRESH = True  # or each new client lists all static files
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
