"""What the kinds about LR items share."""
