import numpy as np
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def strict_floats():
    """Turn every floating-point warning, underflow included, into an error."""
    with np.errstate(all="raise"):
        yield
