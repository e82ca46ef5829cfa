"""Users' files: text, tables, scatter diagrams, transfer functions and fatigue tests."""
