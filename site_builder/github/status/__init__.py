"""What is online, and who is told. It runs with nothing installed, so it imports only the standard library."""
