import os

import pytest

from pipexl.excel.addin import build_addin
from pipexl.excel.installation import addin_path
from pipexl.excel.runtime import Runtime
from tests.excel.harness import Excel


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    """Under Wine, the add-in that the installer put in place. Elsewhere, a new one."""
    if os.environ.get("PIPEXL_UNDER_WINE"):
        return addin_path()
    path = tmp_path_factory.mktemp("addin") / "pipexl.xlam"
    build_addin(path, Runtime.current())
    return path


@pytest.fixture
def excel(addin):
    with Excel(addin) as excel:
        yield excel
