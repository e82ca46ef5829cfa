"""Hull forms, structural layout, panel and finite-element meshes."""
