"""Whose data a process is working on, so that a report cannot call an example the user's own."""

# For each cohort that was loaded or described since the report began: is it an example?
seen: list[bool] = []
