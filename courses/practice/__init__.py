"""Practice, which never counts: a student's own grammar to analyse, and drills on generated ones."""
