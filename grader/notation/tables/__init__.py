"""The shapes that answers come in: grids, rows of steps, and labelled lines."""
