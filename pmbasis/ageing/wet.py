"""Wet ageing of XLPE (Walton)."""

import math
from collections.abc import Mapping


def wet_log_life_days(
    kv_to_ground: float, temperature_c: float, length_ft: float, fraction: float, walton: Mapping[str, float]
) -> float:
    """ln(days) until this fraction has failed, for unjacketed 15 kV cores in water.

    Fitted from 8.7 to 34.6 kV and 45 to 90 °C. The length is inside the last logarithm, which makes it the
    weakest-link law; outside, as the slides print it, length would have no effect at a fraction of 0.632.
    """
    x = 1000 / (walton["kelvin_offset"] + temperature_c)
    return (
        walton["intercept"]
        + walton["temperature"] * x
        - walton["voltage"] * x * math.log(kv_to_ground)
        + walton["fraction"] * (math.log(-math.log1p(-fraction)) + math.log(walton["length_ft"] / length_ft))
    )
