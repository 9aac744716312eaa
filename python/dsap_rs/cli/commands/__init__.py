"""One module for each command: `configure` describes it and `run` carries it out."""
