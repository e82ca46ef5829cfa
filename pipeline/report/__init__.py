"""The files and tables that present a run."""
