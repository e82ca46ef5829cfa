"""What the scantlings must meet, how that changes with each of them, and the next step towards the lightest."""
