"""The search for the lightest structure that passes."""
