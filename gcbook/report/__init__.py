"""Recording what a notebook's cells have made, and saving it as results and a report."""
