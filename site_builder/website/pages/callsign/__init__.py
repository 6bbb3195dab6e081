"""The page of each callsign."""
