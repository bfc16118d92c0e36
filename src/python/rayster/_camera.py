"""Cameras. Each way to make one writes a camera file's object, which the library reads."""
import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rayster import _arrays, _calls, _core


def _image(size: Sequence[int]) -> dict[str, object]:
    width, height = _arrays.size(size)
    return {"width": width, "height": height}


def _planes(near: float | None, far: float | None) -> dict[str, object]:
    given = {"near": near, "far": None if far == math.inf else far}
    return {key: value for key, value in given.items() if value is not None}


class Camera:
    """A pose, a lens and an image size. It never changes: make another for each pose."""

    __slots__ = ("_native",)

    def __init__(self, native: _core.Camera) -> None:
        if not isinstance(native, _core.Camera):
            raise TypeError("make a Camera with from_intrinsics, look_at or from_dict")
        self._native = native

    @classmethod
    def from_intrinsics(
            cls, K: ArrayLike, size: Sequence[int], view_from_world: ArrayLike | None = None, *,
            world_from_view: ArrayLike | None = None, axes: str = "opencv", pixel_center: float = 0,
            distortion: ArrayLike | None = None, distortion_model: str = "opencv",
            near: float | None = None, far: float | None = None) -> "Camera":
        """A calibrated camera.

        Args:
            K: (3, 3), in pixels: [[fx, skew, cx], [0, fy, cy], [0, 0, 1]].
            size: The (width, height) that K is for.
            view_from_world: The extrinsics, as OpenCV, COLMAP and Open3D have them.
            world_from_view: The pose, in their place. With neither, view space is the world.
            axes: Of view space. "opencv" has y down and looks along +z, "opengl" has y up and looks
                along -z, and "direct3d" has y up and looks along +z.
            pixel_center: The first pixel's coordinates: 0 in OpenCV, 0.5 in COLMAP.
            distortion: The coefficients, in the model's order.
            distortion_model: "opencv" (4, 5, 8, 12 or 14 coefficients), "fisheye" (4), or
                "nerfstudio", "thin_prism_fisheye", "fisheye624", "fov", "division", "eucm",
                "double_sphere" or "omni". `from_dict` makes panoramas.
            near: By default 0.01, or a thousandth of the scene's diagonal if that is less.
            far: By default endless.
        """
        k = _arrays.numbers(K, "K")
        if k.shape != (3, 3):
            raise ValueError(f"K: expected the shape (3, 3), not {k.shape}")
        if not np.allclose([k[1, 0], *k[2]], [0, 0, 0, 1]):
            raise ValueError("K: expected [[fx, skew, cx], [0, fy, cy], [0, 0, 1]]; "
                             "it may be transposed")
        if view_from_world is not None and world_from_view is not None:
            raise ValueError("give view_from_world or world_from_view, not both")
        projection = {"type": "intrinsics", "fx": k[0, 0], "fy": k[1, 1], "cx": k[0, 2],
                      "cy": k[1, 2], "skew": k[0, 1], "pixel_center": pixel_center,
                      **_image(size), **_planes(near, far)}
        coefficients = _arrays.numbers([] if distortion is None else distortion, "distortion")
        if coefficients.size:
            projection["distortion"] = coefficients.ravel()
        if coefficients.size or distortion_model != "opencv":
            projection["distortion_model"] = distortion_model
        key = "view_from_world" if world_from_view is None else "world_from_view"
        pose = _arrays.matrix(view_from_world if world_from_view is None else world_from_view, key)
        return cls.from_dict({"axes": axes, key: {"rows": pose}, "projection": projection})

    @classmethod
    def look_at(cls, eye: ArrayLike, target: ArrayLike, up: ArrayLike = (0, 1, 0),
                fov_y: float = 45, size: Sequence[int] = (640, 480), *, near: float | None = None,
                far: float | None = None) -> "Camera":
        """A pinhole at `eye`. `fov_y` is the whole vertical angle, in degrees."""
        return cls.from_dict({
            "eye": eye, "target": target, "up": up, "image": _image(size),
            "projection": {"type": "perspective", "fov_y": fov_y, **_planes(near, far)}})

    @classmethod
    def from_dict(cls, description: Mapping[str, Any]) -> "Camera":
        """From the camera object of a camera file. Its values may be arrays."""
        if not isinstance(description, Mapping):
            raise TypeError(f"expected a dict, not {type(description).__name__}")
        return cls(_core.Camera(_arrays.to_json(description, "camera")))

    def to_dict(self) -> dict[str, Any]:
        """What `from_dict` turns back into this camera, and `json.dump` into a camera file."""
        return dict(json.loads(self._native.to_json()))

    @property
    def name(self) -> str:
        """As its file has it, such as its photograph's."""
        return self._native.name()

    @property
    def size(self) -> tuple[int, int]:
        """(width, height)"""
        return self._native.size()

    def rays(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The origins and unit directions of the rays through the pixel centres, each (H, W, 3).

        They are in world space. A direction is zero where the lens has no ray.
        """
        origins, directions = _calls.run(lambda call: self._native.rays())
        return np.asarray(origins), np.asarray(directions)

    def project(self, points: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """World points (..., 3) -> their pixels (..., 2), right and down, and their depths (...).

        The first pixel's centre is at the camera's `pixel_center`, which is 0 unless it was given.
        Nothing is clipped: a point behind the camera has a negative depth.
        """
        array = _arrays.packed(_arrays.vectors(points, "points"), np.float64)
        projected = np.asarray(self._native.project(array)).reshape(array.shape)
        return projected[..., :2].copy(), projected[..., 2].copy()

    def unproject(self, depth: ArrayLike) -> NDArray[np.float64]:
        """A depth map (H, W) -> world points (H, W, 3), which are 0 where it is 0 or not finite."""
        image = _arrays.packed(_arrays.depth_image(depth, "depth"), np.float64)
        if image.shape[2] != 1:
            raise ValueError(f"depth: expected the shape (height, width), not {image.shape}")
        if image.shape[:2] == self.size != self.size[::-1]:
            raise ValueError(f"depth: its shape {self.size} is the camera's (width, height); "
                             "it may be transposed")
        return np.asarray(self._native.unproject(image))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Camera) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.name, self.size))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"rayster.Camera.from_dict({self.to_dict()})"


def native_camera(camera: object) -> _core.Camera:
    if not isinstance(camera, Camera):
        raise TypeError(f"camera: expected a rayster.Camera, not {type(camera).__name__}")
    return camera._native


def load_cameras(path: _arrays.PathLike, *, poses: _arrays.PathLike | None = None,
                 world: str = "saved", size: tuple[int, int] | None = None) -> list[Camera]:
    """The cameras of a file or folder, of any kind that `rayster render --camera` reads.

    A pose that is not finite is left out, with a warning. The cameras after it have their own
    number as "frame" in `to_dict`.

    Args:
        poses: A trajectory, as a file or a folder. Each pose gives one camera with `path`'s lens.
        world: "original" undoes a NeRF file's `applied_transform`, for a mesh in COLMAP's world.
        size: The (width, height) of the calibration, for a file that states none.
    """
    if world not in ("saved", "original"):
        raise ValueError(f'world: expected "saved" or "original", not {world!r}')
    arguments = (_arrays.path_bytes(path), None if poses is None else _arrays.path_bytes(poses),
                 world == "original", {"size": None if size is None else _arrays.size(size)})
    return [Camera(each) for each in _calls.run(lambda call: _core.load_cameras(call, *arguments))]
