"""Requests for review, the staff's replies, and the scores that they set by hand."""
