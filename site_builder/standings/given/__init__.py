"""Events from before the site, whose results the organiser gives as a table."""
