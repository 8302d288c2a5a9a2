"""What the kinds that trace a parser share."""
