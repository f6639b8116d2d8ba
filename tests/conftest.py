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
