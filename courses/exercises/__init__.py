"""An exercise's files, its reference answers, and each student's own version of it."""
