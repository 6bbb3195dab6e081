"""What is done once a day: reminders to activators, and the letter to the organiser."""
