"""Getting a new hull started: a first config, and a look at it."""
