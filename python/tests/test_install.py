"""Installs the package as a user would, into an empty environment outside the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import throng

CHECKOUT = Path(__file__).resolve().parent.parent.parent
TRIAL = """
import importlib.resources, throng
files = importlib.resources.files("throng")
assert (files / "py.typed").is_file() and (files / "_native.pyi").is_file() and throng.Scenario.run.__doc__
print(repr(throng.load("rooms/one_door.ron").run()["egress_time"]))
"""


def wheel():
    return next(Path(os.environ["THRONG_WHEELS"]).glob("throng_crowd-*.whl"))


def test_the_wheel_has_the_licences():
    with zipfile.ZipFile(wheel()) as packed:
        texts = {Path(name).name: packed.read(name) for name in packed.namelist() if "LICENSE" in name}
    assert texts == {path.name: path.read_bytes() for path in CHECKOUT.glob("LICENSE-*")}


def git_url():
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this is no git checkout")
    return f"git+{CHECKOUT.as_uri()}#subdirectory=python"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_it_installs_and_runs(source, tmp_path):
    python = tmp_path / "env/bin/python"
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", source()], cwd=tmp_path, check=True)
    printed = subprocess.run([python, "-c", TRIAL], cwd=tmp_path, stdout=subprocess.PIPE, text=True, check=True)
    # A git URL gives the last commit, which the working copy may have moved on from.
    assert float(printed.stdout) == pytest.approx(throng.load("rooms/one_door.ron").run()["egress_time"], rel=0.1)
