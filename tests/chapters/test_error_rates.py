"""What a report's summary states is rare without a lag, and common with one."""

from tests.benchmarks.error_rates import stated


def test_supported_directions_keep_their_level_and_have_power():
    rates = stated(20, with_bootstrap=False).groupby(["lag", "Report"]).found.mean()
    assert rates[0].max() <= 0.1 and rates[1].min() >= 0.3
