"""What the fields of a raw record mean, and the warnings about those that are missing or wrong."""
