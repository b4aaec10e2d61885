"""Adaptive integration over a plane. It knows nothing of games."""
