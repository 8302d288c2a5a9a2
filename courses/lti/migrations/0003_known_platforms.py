from typing import Any

from django.db import migrations
from django.utils import timezone


def fill_in(apps: Any, editor: Any) -> None:
    """What launches will say from now on. Tokens get a day for a launch or a roster to confirm them."""
    platforms, contexts = apps.get_model("lti", "Platform").objects, apps.get_model("lti", "Context").objects
    platforms.filter(login_url__contains="/mod/lti/").update(product="moodle")
    platforms.filter(login_url__contains="/api/lti/authorize").update(product="canvas")
    contexts.filter(platform__product="moodle").update(shares_results=True)  # with any grade service
    now = timezone.now()
    membership = apps.get_model("lti", "Membership")
    enrolments = apps.get_model("courses", "Enrolment").objects.filter(user__lms__isnull=False, lms=None)
    membership.objects.bulk_create(
        membership(enrolment_id=pk, confirmed_at=now) for pk in enrolments.values_list("pk", flat=True)
    )


class Migration(migrations.Migration):
    dependencies = [("lti", "0002_roles_and_checks")]

    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
