"""Mixes speech and noise into examples."""
