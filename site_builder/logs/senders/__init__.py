"""The kinds of people who send logs, and what is special about a hunter's."""
