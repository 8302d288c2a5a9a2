"""What the course overview shows, summed up ahead of time."""
