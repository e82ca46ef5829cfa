"""From transfer functions to damage and statistics, for runs and for other programs' results alike."""
