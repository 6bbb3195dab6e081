"""Finding the cause of slips in typed TOML."""
