"""For the test suite of your own renderer."""
from typing import Any

from numpy.typing import ArrayLike

from rayster._arrays import PathLike
from rayster._camera import Camera
from rayster._scene import Scene

__all__ = ["assert_depth_matches"]


def assert_depth_matches(depth: ArrayLike | PathLike, scene: Scene, camera: Camera,
                         **options: Any) -> None:
    """Raises AssertionError, with the diagnosis, unless `depth` is what `camera` sees of `scene`.

    `depth` is an (H, W) array or a file, and `options` are those of `Scene.match`.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    if depth is None:
        raise TypeError("depth: expected an array or a path, not None")
    options.setdefault("picture", False)
    report = scene.match(camera, depth, **options)
    if not report.ok:
        raise AssertionError(f"the depth does not match\n{report}")
