import pytest
from hypothesis import HealthCheck, Phase, settings
from mpmath import mp

from support import Workspace

settings.register_profile(
    "seeded",
    derandomize=True,
    phases=[Phase.generate],
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_precision():
    with mp.workdps(15):
        yield


@pytest.fixture
def workspace(tmp_path):
    return Workspace.copy_to(tmp_path / "my project")
