import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The project's own test data."""
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def public_data():
    """Netlib and PSPLIB files, which are other people's and live beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test problems are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def seeds():
    """The seeds of one batch of random cases. KHACHLIB_THOROUGH=20 runs 20 times as many."""
    times = int(os.environ.get("KHACHLIB_THOROUGH", "1"))
    return lambda count, batch=0: range(batch * 10**6, batch * 10**6 + count * times)


@pytest.fixture
def no_other_solver(monkeypatch):
    def forbidden(*_, **__):
        raise AssertionError("another solver was called")

    for name in ("highspy.Highs", "scipy.optimize.linprog", "scipy.optimize.milp"):
        monkeypatch.setattr(name, forbidden)
    monkeypatch.setitem(sys.modules, "highspy", None)
