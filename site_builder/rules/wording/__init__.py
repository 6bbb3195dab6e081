"""An event's rules, and what a hunter still needs, as plain text in any of the site's languages."""
