"""Our calls to a platform. pylti1p3 speaks the protocol; this package adds what it lacks."""
