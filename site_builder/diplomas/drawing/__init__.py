"""Text, pictures and PDF objects. Nothing here knows what a diploma says."""
