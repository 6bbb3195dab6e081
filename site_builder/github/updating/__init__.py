"""Installs the builder, and moves a site to another release. It needs only git and the standard library."""
