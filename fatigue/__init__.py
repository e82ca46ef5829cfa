"""Sea states, spectral moments, S-N curves and damage."""
