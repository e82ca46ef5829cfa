"""`python -m hullfatigue`."""

from hullfatigue.cli.app import main

main()
