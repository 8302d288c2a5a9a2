"""What a column of the LMS's gradebook holds."""

from typing import NamedTuple
from urllib.parse import urlencode

from courses.lti import claims
from courses.lti.services.connector import RESULTS, Connector, reading_answers

_MEDIA_TYPE = "application/vnd.ims.lis.v2.resultcontainer+json"


class Held(NamedTuple):
    """A grade on the column's own scale."""

    score: float
    maximum: float


def read_results(connector: Connector, line_item: str, sub: str = "") -> dict[str, Held]:
    """The grades that the LMS holds in a column, by `sub`. Asked for one person, Open edX still gives everyone."""
    asked = {"user_id": sub} if sub else {"limit": "100"} if connector.platform.is_canvas else {}
    path, _, query = line_item.partition("?")
    query = "&".join(filter(None, [query, urlencode(asked)]))
    url = f"{path.rstrip('/')}/results?{query}".rstrip("?")
    with reading_answers():
        return {
            claims.exact(each["userId"]): Held(
                float(each["resultScore"]), float(each.get("resultMaximum") or 1)
            )
            for page in connector.pages(RESULTS, url, _MEDIA_TYPE)
            for each in page
            if each.get("resultScore") is not None
        }
