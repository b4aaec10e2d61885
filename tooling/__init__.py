"""Builds, checks and publishes the book. None of it is part of mls_lib."""
