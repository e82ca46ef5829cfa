"""From a config to a ship that can be meshed: parametric, from a hull file, or from a Nastran or Sesam model."""
