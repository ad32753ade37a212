"""The kit works once installed, with no checkout in sight."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest
from support.command import result_in

ROOT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    for name in project["tool"]["setuptools"]["package-dir"].values():
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel_of(source):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", source / "dist", source)
    return next((source / "dist").glob("*.whl"))


def git_url_of(source):
    if not shutil.which("git"):
        pytest.skip("needs the system package git")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "All"]):
        run("git", *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packaged", [wheel_of, git_url_of])
def test_certify_works_outside_the_checkout(packaged, source, tmp_path):
    site = tmp_path / "site"
    run(*PIP, "install", *OFFLINE, "--target", site, packaged(source))

    def files(folder):
        found = (path for path in folder.glob("*/**/*") if path.is_file())
        return {p.relative_to(folder) for p in found if "__pycache__" not in p.parts}

    shipped = files(site / "bookproof")
    folders = {path.parts[0] for path in shipped}
    assert shipped == {path for path in files(source) if path.parts[0] in folders}
    shutil.rmtree(source)

    # With -S, the libraries are found but the checkout's editable install is not.
    path = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    command = [sys.executable, "-S", site / "bin" / "bookproof", "certify", "--examples", "1"]
    run(*command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path})
    assert result_in(tmp_path / "bookproof-out")["verdict"] == "certified"
