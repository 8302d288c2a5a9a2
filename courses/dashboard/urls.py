"""The pages about one course, under /dashboard/course/<course_id>/."""

from courses.api import dashboard as api
from courses.dashboard import authoring, extensions, gradebook, overview, people, regrade, review, variants
from courses.lti import dashboard as lti

course_urls = [
    pattern
    for pages in (overview, authoring, variants, gradebook, extensions, review, regrade, people, lti, api)
    for pattern in pages.urls
]
