"""Backups that do not depend on the kind of database, so that they also move a site between kinds."""
