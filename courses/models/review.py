"""Students' requests for review, and the comments on a submission."""
