"""The workflows on GitHub, and what they run."""
