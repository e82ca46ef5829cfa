"""Users' files: text, tables, scatter diagrams, transfer functions, fatigue tests, hulls and FE models."""
