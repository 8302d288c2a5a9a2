"""What would make the LMS lose a choice of assignments. It is found before the instructor has chosen."""

from contextlib import closing

from courses.lti.launching.refusal import Refusal
from courses.lti.models import Launch
from courses.lti.services.connector import SCORES, Connector, NotLetIn
from courses.lti.services.transport import PlatformError


def check_way_back(launch: Launch, keys_url: str) -> None:
    platform = launch.platform
    if launch.is_new_tab and (platform.is_moodle or platform.is_canvas):
        remedy = (
            "Close this tab, and save the activity without selecting its content. Let it accept grades, and "
            "if it needs a URL, give the one that your administrator registered. Then open the activity, and "
            "choose its assignment there."
        )
        raise Refusal("tab", "Your LMS cannot take a choice from another tab.", remedy)
    if not platform.is_moodle:
        return
    try:
        with closing(Connector(platform)) as connector:
            connector.get_access_token([SCORES])  # Moodle checks this signature as it would the choice's
    except NotLetIn as error:
        if "invalid_scope" not in str(error.answer):
            cause = "Moodle cannot check Parsegrade's signature, so it would not take your choice."
            remedy = (
                "Its administrator should check that it can fetch our public keyset. By default it blocks "
                "private addresses, and all ports but 80 and 443: see Site administration, Security, HTTP security."
            )
            raise Refusal("keyset", cause, remedy, public_keyset_URL=keys_url, answer=error.answer) from None
    except PlatformError:
        pass  # the choice goes by way of the browser, so it may arrive all the same
