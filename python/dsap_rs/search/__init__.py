"""What the four solvers share in running a search. It knows no kind of problem."""
