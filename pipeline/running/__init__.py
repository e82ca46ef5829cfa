"""Taking a config through its stages, and reusing their stored results."""
