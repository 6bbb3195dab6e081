"""From a TOML file to a model or to plain data, and the slips that people make in such files."""
