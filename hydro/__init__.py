"""Linear potential flow: pressures for unit motions and unit waves."""
