"""What the kinds about LR tables and their conflicts share."""
