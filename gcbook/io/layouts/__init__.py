"""Where a study's files are, whose they are, and what accompanies them."""
