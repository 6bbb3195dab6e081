"""What the organiser's page loads. The page is public, so this gives nothing that the site would not."""
