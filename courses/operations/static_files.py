"""Collected static files: compressed, and named by their content so that browsers keep them for good."""

from whitenoise.storage import CompressedManifestStaticFilesStorage  # type: ignore[import-untyped]

_IMPORT = (r'(?P<matched>(?P<keyword>from|import) "(?P<url>\./[\w-]+\.js)")', '%(keyword)s "%(url)s"')


class Storage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    # Or a new page could import an old module from the cache. Django's own switch for this trips over htmx.
    patterns = (*CompressedManifestStaticFilesStorage.patterns, ("courses/*.js", [_IMPORT]))
