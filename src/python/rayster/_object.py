"""A handle on one object of a scene."""
import numpy as np
from numpy.typing import ArrayLike, NDArray

from rayster import _arrays
from rayster._state import SceneState


class Object:
    """What `Scene.add_mesh` and its kin return.

    The arrays that it gives are copies: assign one back to change the object. Once the object has
    been removed, all but `id` raises ValueError.
    """

    __slots__ = ("_state", "_id")

    def __init__(self, state: SceneState, id: int) -> None:
        self._state = state
        self._id = id

    @property
    def id(self) -> int:
        """What the `id` output shows of it. It never changes, and no other object gets it."""
        return self._id

    @property
    def name(self) -> str:
        with self._state as scene:
            return scene.name(self._id)

    @name.setter
    def name(self, name: str) -> None:
        with self._state as scene:
            scene.set_name(self._id, _arrays.name(name))

    @property
    def visible(self) -> bool:
        """A hidden object is not there for cameras, rays or light."""
        with self._state as scene:
            return scene.visible(self._id)

    @visible.setter
    def visible(self, visible: bool) -> None:
        if not isinstance(visible, (int, np.integer, np.bool_)):
            raise TypeError(f"visible: expected True or False, not {visible!r}")
        with self._state as scene:
            scene.set_visible(self._id, bool(visible))

    @property
    def world_from_object(self) -> NDArray[np.float64]:
        """(4, 4). It may turn, move, scale, shear and mirror. Setting it rebuilds only the TLAS."""
        with self._state as scene:
            return np.asarray(scene.world_from_object(self._id))

    @world_from_object.setter
    def world_from_object(self, matrix: ArrayLike) -> None:
        array = _arrays.matrix(_arrays.numbers(matrix, "world_from_object"), "world_from_object")
        with self._state as scene:
            scene.set_world_from_object(self._id, array)

    @property
    def vertices(self) -> NDArray[np.float64]:
        """(N, 3), in object space. New ones must be as many, and its instances get them too."""
        with self._state as scene:
            return np.asarray(scene.vertices(self._id))

    @vertices.setter
    def vertices(self, vertices: ArrayLike) -> None:
        array = _arrays.vertices(vertices)
        self._state.run(lambda call, scene: scene.set_vertices(self._id, array))

    @property
    def faces(self) -> NDArray[np.int32]:
        """(M, 3) indices into `vertices`. The `triangle` output names a row of it."""
        with self._state as scene:
            return np.asarray(scene.faces(self._id)).view(np.int32)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Object) and (self._state, self._id) == (other._state, other._id)

    def __hash__(self) -> int:
        return hash(self._id)

    def __repr__(self) -> str:
        with self._state as scene:
            name = repr(scene.name(self._id)) if scene.contains(self._id) else "removed"
        return f"<rayster.Object {self._id}: {name}>"


def id_in(state: SceneState, handle: object) -> int:
    if not isinstance(handle, Object):
        raise TypeError(f"expected a rayster.Object, not {type(handle).__name__}")
    if handle._state is not state:
        raise ValueError(f"object {handle.id} belongs to another scene")
    return handle.id
