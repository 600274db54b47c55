"""Every published figure beside ours, computed on the spot by the code that `run` uses. One module for each source."""
