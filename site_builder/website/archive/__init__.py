"""Old events: their scores and files are kept from build to build, and past the size budget they take little space."""
