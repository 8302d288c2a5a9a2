"""A roster goes from a file to a table, to people, to a plan, and only then into the database."""
