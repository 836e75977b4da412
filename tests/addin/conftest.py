"""An add-in built for a Python whose path is awkward to spell in VBA."""

import pytest

from skeena_xl.addin.building import build
from skeena_xl.addin.generated_vba import Settings
from skeena_xl.version import __version__

INTERPRETER = "C:\\Users\\Hélène O'Brien & fils\\Łódź env\\Scripts\\python.exe"


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "skeena.xlam"
    build(path, Settings(__version__, INTERPRETER, "C:\\Modèles"))
    return path
