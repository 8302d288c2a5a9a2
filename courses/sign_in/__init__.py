"""The pages on which people sign in, join a course, and set their passwords."""
