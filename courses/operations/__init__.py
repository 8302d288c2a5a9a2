"""Running a site: its environment, health, metrics, logs, backups and sign-in throttling."""
