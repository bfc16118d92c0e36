"""Builds and runs the projects of examples/ outside the tree, as a user of the library would."""
import os
import pathlib
import shutil
import subprocess

PROJECT = pathlib.Path(__file__).parents[2]
EXPECTED = {
    # The point is 1 right, 1 up and 4 ahead: 500 / 4 pixels from the middle, and near / 4 in depth.
    "camera": """screen 445 365, depth buffer 0.025
world 1.000 2.000, depth 4
ray 0.236 0.236 -0.943
uniforms 352 bytes
""",
    # The tile is 5 away and then aside, and the wall 8. The second ray's direction is 2 long.
    "library": """640 x 480 pixels: object 1 at depth 5.000
640 x 480 pixels: object 2 at depth 8.000
t 4.000, object 1, triangle 0, barycentrics 0.50 0.25
t 4.000, object 2, triangle 1, barycentrics 0.50 0.25
t inf, object 0, triangle -1, barycentrics 0.00 0.00
"""}


def call(*command, **options):
    outcome = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                             **options)
    assert outcome.returncode == 0, outcome.stdout
    return outcome.stdout


def only_glm(folder):
    """CMake's arguments for a machine that has GLM and no other library."""
    return [f"-DCMAKE_FIND_ROOT_PATH={folder}/nothing", f"-Dglm_DIR={os.environ['GLM_DIR']}",
            *(f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY"
              for kind in ("INCLUDE", "LIBRARY", "PACKAGE"))]


def build_and_run(name, folder, *arguments):
    shutil.copytree(PROJECT / "examples" / name, folder / "example")
    call("cmake", "-S", folder / "example", "-B", folder / "build", *arguments)
    call("cmake", "--build", folder / "build")
    assert call(folder / "build" / f"{name}_example") == EXPECTED[name]
    if name == "camera":
        assert ((folder / "build/shaders/camera.glsl").read_text()
                == (PROJECT / "shaders/camera/camera.glsl").read_text())
