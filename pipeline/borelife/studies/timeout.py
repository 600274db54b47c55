"""The default, by itself, so that the command line can name it without loading the studies."""

TIMEOUT = 900  # seconds for one solve; the slowest real blocks take a third of it
