"""Shell and beam elements, assembly, the free-body solver and stress read-out."""
