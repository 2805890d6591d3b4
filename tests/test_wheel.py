import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder


def test_the_wheel_installs_one_name_and_works_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[1])).build(directory=str(tmp_path), versions=["standard"])
    site, folder = tmp_path / "site", tmp_path / "empty"
    zipfile.ZipFile(wheel).extractall(site)
    folder.mkdir()
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"symgrind"}
    assert (site / "symgrind" / "py.typed").exists()

    def python(*args):
        environment = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run([sys.executable, *args], cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    where = python("-c", "import symgrind; print(symgrind.load('novikov2025')['eq13'].place.file)")
    assert where.startswith(str(site))
    for command in (["new", "mine"], ["verify", "mine.py"], ["report", "mine.py"], ["export", "mine.py"]):
        python("-m", "symgrind", *command)
    assert (folder / "reports" / "mine.tex").exists()
    assert (folder / "codegen" / "mine.py").exists()
