"""The grammar that a student was given on an exercise that varies."""
