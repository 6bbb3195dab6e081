"""What each kind of message leads to."""
