"""Element matrices, vectorised over elements. Each node has ux, uy, uz, rx, ry, rz."""
