"""The ways in which logs arrive by themselves: by e-mail and from online logbooks."""
