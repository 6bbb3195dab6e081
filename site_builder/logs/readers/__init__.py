"""One reader for each format that programs write."""
