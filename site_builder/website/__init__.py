"""What a build writes, apart from the diplomas: pages, the organiser's data, CSV files and the archive."""
