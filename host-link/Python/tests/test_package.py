import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import update_tables

PACKAGE = Path(__file__).resolve().parents[1]


def test_the_tables_and_the_protocol_page_are_the_firmwares():
    for path, text in update_tables.wanted_files().items():
        assert path.read_text(encoding="utf-8") == text, "Run: python3 host-link/Python/update_tables.py"


@pytest.mark.parametrize("from_git", [False, True])
def test_pip_installs_it_with_its_types(tmp_path, from_git):
    repository, site = tmp_path / "repository", tmp_path / "site"
    source = str(shutil.copytree(PACKAGE, repository / "host-link/Python", ignore=shutil.ignore_patterns(".*_cache")))
    if from_git:
        for command in ["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Test"]:
            subprocess.run(["git", *command], cwd=repository, check=True)
        source = f"git+{repository.as_uri()}#subdirectory=host-link/Python"
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--target", site]
    subprocess.run([*pip, source], check=True)
    where = "import biotrack_link; print(biotrack_link.__file__)"
    installed = Path(subprocess.check_output([sys.executable, "-c", where], cwd=site, text=True).strip())
    assert installed.samefile(site / "biotrack_link/__init__.py")
    assert installed.with_name("py.typed").exists()


def test_the_mujoco_example_ends_in_a_capture(address):
    pytest.importorskip("mujoco")
    environment = {**os.environ, "PYTHONPATH": str(PACKAGE / "src")}
    example = [sys.executable, PACKAGE / "examples/mujoco_chase.py", address]
    assert subprocess.check_output(example, env=environment, text=True).endswith("Captured.\n")
