"""Many variants of one ship, run side by side and compared."""
