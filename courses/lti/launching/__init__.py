"""The way in from an LMS: login, a check of cookies, the signed launch, and the page it leads to."""
