"""Signal tools, and generators of noise and of voices."""
