import pytest

from samples.make.towers import tower
from support.commands import SITE, kasetsu


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """One storey of one bay by one, under a Japanese and spaced path."""
    path = tmp_path_factory.mktemp("現場 1") / "小さな ビル.ifc"
    tower(1, (1, 1)).write(path)
    return path


@pytest.fixture(scope="session")
def planned(small, tmp_path_factory):
    """The folder that `kasetsu plan` wrote for it, and what it printed. Not to be changed."""
    out = tmp_path_factory.mktemp("planned")
    ran = kasetsu("plan", small, *SITE, "--out", out)
    assert ran.status == 0, ran.err
    return out, ran
