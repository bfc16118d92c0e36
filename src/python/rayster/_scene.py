"""A scene, and all that can be asked of it."""
import copy
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rayster import _arrays, _calls, _colors, _core
from rayster._arrays import Array, PathLike
from rayster._calls import Progress
from rayster._camera import Camera, native_camera
from rayster._object import Object, id_in
from rayster._report import Report
from rayster._state import SceneState


def _keywords(arguments: Mapping[str, Any], *others: str) -> dict[str, object]:
    """A method's `locals()`, for the compiled part to read its settings from by name."""
    given = {key: value for key, value in arguments.items() if key not in ("self", *others)}
    if given["size"] is not None:
        given["size"] = _arrays.size(given["size"])
    return given


def _name(name: str | None) -> str | None:
    return None if name is None else _arrays.name(name)


class Scene:
    """Objects, lights and an environment.

    Any thread may use it, and calls take turns. It can be pickled. A studio lights it until it is
    given a light, an environment or a mesh whose material has emission.
    """

    def __init__(self, path: PathLike | None = None, *, time: float | None = None,
                 variant: str | None = None, device: int | None = None) -> None:
        """An empty scene, or that of a model or a JSON scene file.

        Every file is read now. A texture is decoded when an output first needs it.

        Args:
            time: Poses the file's animations, in seconds.
            variant: The name of one of a glTF's material variants.
            device: The GPU, as `rayster info` numbers them.
        """
        device = None if device is None else operator.index(device)
        if path is None:
            native = _core.Scene()
        else:
            file = _arrays.path_bytes(path)
            options = {"time": time, "variant": variant}
            native = _calls.run(lambda call: _core.Scene.load(call, file, options))
        self._state = SceneState(native, device)

    # ---- Editing ----

    def add_mesh(self, vertices: ArrayLike, faces: ArrayLike, *,
                 world_from_object: ArrayLike | None = None, name: str | None = None,
                 normals: ArrayLike | None = None, colors: ArrayLike | None = None,
                 uv: ArrayLike | None = None, texture: ArrayLike | PathLike | None = None,
                 material: Mapping[str, Any] | None = None) -> Object:
        """Adds a copy of a triangle mesh.

        Colours that are integers are sRGB, from 0 to 255. Floats are linear, from 0 to 1. A fourth
        channel is alpha.

        Args:
            vertices: (N, 3). Doubles keep their digits however far they are from the origin.
            faces: (M, 3) indices, counter-clockwise from the front.
            normals: (N, 3). Without them each triangle is flat.
            colors: (N, 3), (N, 4), or one colour for all. They multiply the base colour.
            uv: (N, 2). (0, 0) is the texture's bottom left, as in trimesh and OBJ.
            texture: An (H, W, 3) or (H, W, 4) image or its file. It multiplies the base colour.
            material: The keys of a scene file's, as in {"metallic": 1, "roughness": 0.2}.
        """
        def floats(value: ArrayLike | None, what: str, columns: int) -> Array:
            return _arrays.packed(_arrays.rows([] if value is None else value, what, columns), "f4")

        points = _arrays.vertices(vertices)
        arguments = (
            points, _arrays.faces(faces), floats(normals, "normals", 3),
            _colors.vertex_colors([] if colors is None else colors, len(points)),
            _arrays.packed(floats(uv, "uv", 2) * [1, -1] + [0, 1], "f4"),
            None if texture is None else _colors.texture(texture),
            None if material is None else _arrays.to_json(material, "material"),
            _arrays.matrix(world_from_object, "world_from_object"), _name(name))
        return self._add(lambda call, scene: scene.add_mesh(*arguments))

    def add_file(self, path: PathLike, *, world_from_object: ArrayLike | None = None,
                 name: str | None = None, time: float | None = None,
                 variant: str | None = None) -> Object:
        """Adds a whole model as one object, without its lights and cameras."""
        file = _arrays.path_bytes(path)
        matrix = _arrays.matrix(world_from_object, "world_from_object")
        options = {"time": time, "variant": variant}
        return self._add(
            lambda call, scene: scene.add_file(call, file, options, matrix, _name(name)))

    def add_instance(self, original: Object, world_from_object: ArrayLike | None = None, *,
                     name: str | None = None) -> Object:
        """Adds an object that shares the geometry and materials of `original`, not its place."""
        matrix = _arrays.matrix(world_from_object, "world_from_object")
        with self._state as scene:
            return Object(self._state,
                          scene.add_instance(id_in(self._state, original), matrix, _name(name)))

    def _add(self, add: Callable[[_core.Call, _core.Scene], int]) -> Object:
        def unless_interrupted(call: _core.Call, scene: _core.Scene) -> int:
            added = add(call, scene)
            if call.cancelled():
                scene.remove(added)
            return added

        return Object(self._state, self._state.run(unless_interrupted))

    def remove(self, object: Object) -> None:
        """The other objects keep their ids, and its instances stay."""
        with self._state as scene:
            scene.remove(id_in(self._state, object))

    @property
    def objects(self) -> list[Object]:
        """In the order of their ids."""
        with self._state as scene:
            return [Object(self._state, id) for id in scene.objects()]

    @property
    def cameras(self) -> list[Camera]:
        """Those of the scene's file."""
        with self._state as scene:
            return [Camera(camera) for camera in scene.cameras()]

    def set_lights(self, lights: Iterable[Mapping[str, Any]]) -> None:
        """Replaces the lights. Each has a scene file's keys: {"type": "point", "position": ...}."""
        text = _arrays.to_json(lights if isinstance(lights, Mapping) else list(lights), "lights")
        with self._state as scene:
            scene.set_lights(text)

    def set_environment(self, environment: Mapping[str, Any] | PathLike) -> None:
        """A scene file's keys, as in {"color": (1, 1, 1)}; or "studio", "none" or a map's file."""
        if isinstance(environment, Mapping):
            text = _arrays.to_json(environment, "environment").encode()
        else:
            text = _arrays.path_bytes(environment)
        has_keys = isinstance(environment, Mapping)
        self._state.run(lambda call, scene: scene.set_environment(call, text, has_keys))

    # ---- Asking ----

    def render(
            self, camera: Camera | None = None, outputs: str | Iterable[str] = ("color",), *,
            view: str = "raytrace", size: tuple[int, int] | None = None, spp: int | None = None,
            bounces: int | None = None, seed: int = 0, denoise: bool = False, shadows: bool = True,
            env: PathLike | None = None, exposure: float | str = 0, tonemap: str = "neutral",
            transparent: bool = False, time_limit: float | None = None, cull: bool = False,
            depth_mode: str = "reversed", unproject: str = "chain", ignore_distortion: bool = False,
            ground: bool = False, up: str = "y", fit: bool = False, azimuth: float | None = None,
            elevation: float | None = None, baseline: float | None = None,
            progress: Progress = False) -> dict[str, Array]:
        """Renders the outputs that are named. The settings are the flags of `rayster render`.

        ==============  =================  ======================================================
        color           (H, W, 3) uint8    tone-mapped sRGB; with `transparent`, alpha as well
        radiance        (H, W, 3) float32  linear; likewise
        depth           (H, W) float32     along the camera's forward axis, in world units
        distance        (H, W) float32     from the ray's origin
        position        (H, W, 3) float32  in world space
        normal          (H, W, 3) float32  in world space, on the side that the camera sees
        camera_normal   (H, W, 3) float32  the same, with x right, y down and z forward
        albedo          (H, W, 3) float32  the linear base colour
        id              (H, W) uint32      the object's `id`
        triangle        (H, W) int32       the row of that object's `faces`
        barycentric     (H, W, 2) float32  (u, v): the point is (1 - u - v) v0 + u v1 + v v2
        disparity       (H, W) float32     fx * `baseline` / depth, in pixels
        ==============  =================  ======================================================

        All but the first two are one sample at each pixel's centre. Where nothing is hit they are
        0, and `triangle` is -1.

        Args:
            camera: By default the file's first, or else one that frames the scene.
            view: "raytrace", "raster", "hybrid" or "pathtrace".
            size: (width, height), in place of the camera's.
            env: Replaces the environment for this call. `set_environment` loads one only once.
            exposure: In stops, or "auto", which meters this frame.
            fit, azimuth, elevation: Frame the scene, in place of a camera. Angles are in degrees.
            progress: True shows a bar. A function is given the fraction done, ten times a second.
        """
        settings = _keywords(locals(), "camera", "outputs", "progress")
        if camera is not None and (fit or azimuth is not None or elevation is not None):
            raise ValueError("fit, azimuth and elevation place a camera of their own")
        if isinstance(exposure, str) and exposure == "auto":
            settings.update(exposure=0, auto_exposure=True)
        settings["env"] = None if env is None else _arrays.path_bytes(env)
        names = [outputs] if isinstance(outputs, str) else list(outputs)
        given = None if camera is None else native_camera(camera)
        arrays = self._state.run(
            lambda call, scene: self._state.renderer(call).render(
                call, scene, given or scene.default_camera(settings), names, settings), progress)
        return {name: np.asarray(arrays[name]) for name in names}

    def flow(self, camera: Camera, next_camera: Camera | None = None,
             moved: Mapping[Object, ArrayLike] | None = None, *,
             size: tuple[int, int] | None = None, ignore_distortion: bool = False,
             progress: Progress = False) -> dict[str, Array]:
        """The optical flow from one frame to the next, for the point at each pixel's centre.

        ========  =================  ============================================================
        flow      (H, W, 2) float32  pixels right and down to where the point is in the next frame
        occluded  (H, W) bool        it is hidden there, or out of the picture
        ========  =================  ============================================================

        Both are 0 where nothing is hit. A point that the next lens cannot place, such as one behind
        a pinhole, is occluded and has a flow of 0.

        Args:
            next_camera: By default the same.
            moved: The next frame's `world_from_object` of each object that moves. The scene stays
                as it is.
            size: (width, height), in place of both cameras'.
        """
        settings = _keywords(locals(), "camera", "next_camera", "moved", "progress")
        if moved is not None and not isinstance(moved, Mapping):
            raise TypeError(f"moved: expected a dict, not {type(moved).__name__}")
        cameras = native_camera(camera), native_camera(next_camera or camera)
        matrices = {id_in(self._state, key): _arrays.matrix(matrix, "moved")
                    for key, matrix in (moved or {}).items()}
        flow, occluded = self._state.run(
            lambda call, scene: _core.flow(self._state.renderer(call), call, scene, *cameras,
                                           matrices, settings), progress)
        return {"flow": np.asarray(flow), "occluded": np.asarray(occluded).view(np.bool_)}

    def cast_rays(self, origins: ArrayLike, directions: ArrayLike, t_min: ArrayLike = 0,
                  t_max: ArrayLike = np.inf, *, progress: Progress = False) -> dict[str, Array]:
        """Finds the nearest hit of each ray `origin + t * direction` with t_min <= t <= t_max.

        `origins` and `directions` are (..., 3), and all four broadcast. A ray whose direction is
        zero or NaN misses.

        ===========  ================  ==========================================  ======
        t            (...) float64     in lengths of the direction                 inf
        id           (...) uint32      the object's `id`                           0
        triangle     (...) int32       the row of that object's `faces`            -1
        barycentric  (..., 2) float32  as in `render`                              0
        normal       (..., 3) float32  the triangle's own, by its winding; unit    0
        ===========  ================  ==========================================  ======

        The last column is for a miss.
        """
        rays, shape = _arrays.rays(origins, directions, t_min, t_max)
        found = self._state.run(
            lambda call, scene: _core.cast_rays(self._state.renderer(call), call, scene, rays),
            progress)
        arrays = {name: np.asarray(array) for name, array in found.items()}
        return {name: array.reshape(shape + array.shape[1:]) for name, array in arrays.items()}

    def occluded(self, origins: ArrayLike, directions: ArrayLike, t_min: ArrayLike = 0,
                 t_max: ArrayLike = np.inf, *, progress: Progress = False) -> NDArray[np.bool_]:
        """Whether each ray of `cast_rays` hits anything. With t_max=1, a direction is a segment."""
        rays, shape = _arrays.rays(origins, directions, t_min, t_max)
        found = self._state.run(
            lambda call, scene: _core.occluded(self._state.renderer(call), call, scene, rays),
            progress)
        return np.asarray(found).view(np.bool_).reshape(shape)

    def match(
            self, camera: Camera | None = None, against: ArrayLike | PathLike | None = None, *,
            depth_scale: float | None = None, tolerance: float | None = None, outliers: float = 0,
            subpixel_bits: int | None = None, size: tuple[int, int] | None = None,
            cull: bool = False, depth_mode: str = "reversed", unproject: str = "chain",
            ignore_distortion: bool = False, picture: bool = True,
            progress: Progress = False) -> Report:
        """Holds the rays' depth against yours, and names the cause of any difference.

        The settings are the flags of `rayster match`.

        Args:
            against: An (H, W) depth map or its file. Keep the type that it was made in, which
                bounds its rounding. Without one, the rays are held against the rasterizer.
            depth_scale: Its value for a depth of 1, as 1000 for millimetres.
            tolerance: A relative error to allow it.
            outliers: The fraction of its pixels that may be wrong.
        """
        settings = _keywords(locals(), "camera", "against", "progress")
        given = None if camera is None else native_camera(camera)
        depth = None if against is None else _depth_map(against)
        if depth is not None and given is None and size is None and not self.cameras:
            raise ValueError("camera: a depth map needs the camera that it was made with")
        ok, text, json_text, pixels = self._state.run(
            lambda call, scene: _core.match(
                self._state.renderer(call), call, scene, given or scene.default_camera(settings),
                depth, settings), progress)
        return Report(ok, text, json_text, np.asarray(pixels))

    def __copy__(self) -> "Scene":
        twin = object.__new__(type(self))
        twin._state = copy.deepcopy(self._state)
        return twin

    def __repr__(self) -> str:
        count = len(self.objects)
        return f"<rayster.Scene of {count} object{'' if count == 1 else 's'}>"


def _depth_map(depth: ArrayLike | PathLike) -> _core.DepthMap:
    if isinstance(depth, (str, bytes, os.PathLike)):
        file = _arrays.path_bytes(depth)
        return _calls.run(lambda call: _core.DepthMap.load(call, file))
    image = _arrays.depth_image(depth, "against")
    return _core.DepthMap(_arrays.packed(image, np.float64), image.dtype.kind,
                          min(8 * image.dtype.itemsize, 64))
