"""Where accounts come from, and how their passwords are set."""
