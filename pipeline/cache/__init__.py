"""Stored stage results, and the records that say whether they are current."""
