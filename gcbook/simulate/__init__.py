"""Series with a known truth, from which a notebook builds its own experiments."""

from gcbook.simulate.bold import random_events, regional_hrfs, to_bold
from gcbook.simulate.lag_free import without_lags
from gcbook.simulate.nulls import unlinked
from gcbook.simulate.var import simulate_var

__all__ = ["random_events", "regional_hrfs", "simulate_var", "to_bold", "unlinked", "without_lags"]
