"""Comparisons with towing-tank measurements. Their sources are in data/SOURCES.md."""
