"""What a hunter's next contact would give, while an event runs."""
