import subprocess
import sys
import textwrap

import pytest

import rayster
from shapes import FACES, K, SIZE, VERTICES, translation


@pytest.fixture
def scene():
    """The square of shapes.py, as object 1."""
    made = rayster.Scene()
    made.add_mesh(VERTICES, FACES)
    return made


@pytest.fixture
def camera():
    """At (0, 0, 5), looking along -z. A unit at the origin is 10 pixels."""
    return rayster.Camera.from_intrinsics(K, SIZE, world_from_view=translation(0, 0, 5),
                                          axes="opengl")


@pytest.fixture
def python(tmp_path):
    """Runs a script that has `scene` and `camera` in a new interpreter, and gives its output."""
    def run_script(script):
        file = tmp_path / "script.py"
        file.write_text(
            "import os, sys, numpy as np, rayster\n"
            f"scene = rayster.Scene()\nscene.add_mesh({VERTICES}, {FACES})\n"
            "camera = rayster.Camera.look_at((0, 0, 5), (0, 0, 0), size=(16, 12))\n"
            "def depth(scene=scene):\n"
            "    return round(float(scene.render(camera, 'depth')['depth'][6, 8]), 3)\n"
            + textwrap.dedent(script))
        outcome = subprocess.run([sys.executable, file], capture_output=True, text=True,
                                 timeout=500, cwd=tmp_path)
        assert (outcome.returncode, outcome.stderr) == (0, "")
        return outcome.stdout.split()

    return run_script
