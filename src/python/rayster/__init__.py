"""Exact depth maps, segmentation, rays and pictures from calibrated cameras, with no display.

    scene = rayster.Scene("model.glb")
    camera = rayster.Camera.from_intrinsics(K, (640, 480), view_from_world=T)
    depth = scene.render(camera, ["depth"])["depth"]

A matrix is 4 x 4 or 3 x 4, as on paper, and acts on column vectors. Images have row 0 at the top.
Importing the package makes no OpenGL context: the first render does.
"""
import importlib.util as _util

if _util.find_spec("rayster._core") is None:  # Python would blame a circular import
    raise ImportError(f"{__path__[0]} has no compiled part for this version of Python; "
                      "run `pip install .` in rayster's checkout with this Python")

from rayster import _core, testing
from rayster._camera import Camera, load_cameras
from rayster._core import DriverError, InputError
from rayster._object import Object
from rayster._report import Report
from rayster._scene import Scene

__all__ = ["Camera", "DriverError", "InputError", "Object", "Report", "Scene", "load_cameras",
           "set_thread_limit", "testing"]
__version__: str = _core.version


def set_thread_limit(threads: int) -> None:
    """Limits the threads that read files and build BVHs. 0, the default, is one for each core.

    Mesa's software driver has threads of its own. Set the environment variable LP_NUM_THREADS
    before the first render to limit those.
    """
    _core.set_thread_limit(threads)
