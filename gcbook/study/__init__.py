"""A study, the user's or the book's, as one Cohort; and cached work on its subjects."""
