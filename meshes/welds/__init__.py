"""Every weld of a mesh, found from its topology alone; and the meshes of their sub-models."""
