"""The recordings that training uses."""
