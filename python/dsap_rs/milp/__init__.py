"""Integer programs as plain data, and the solvers and files that take them."""
