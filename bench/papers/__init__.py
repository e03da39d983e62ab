"""Reproduces the main experiment of each paper behind Kalm Classic."""
