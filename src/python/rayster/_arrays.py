"""A caller's arrays, as the compiled part takes them. Each error names the argument."""
import json
import os
from collections.abc import Mapping
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
PathLike = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]


def numbers(value: object, name: str) -> Array:
    """Any array-like of floats or integers, with no copy if it can be helped."""
    found: Any = value
    if hasattr(found, "detach"):  # a tensor that is part of a graph
        found = found.detach()
    if not hasattr(found, "__array__"):
        if hasattr(found, "numpy"):
            found = found.numpy()
        elif hasattr(found, "__dlpack__"):
            found = np.from_dlpack(found)
    try:
        array = np.asarray(found)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if array.dtype.kind not in "fiu":
        is_no_array = array.dtype == object and not isinstance(value, np.ndarray)
        kind = type(value).__name__ if is_no_array else array.dtype
        raise TypeError(f"{name}: expected an array of floats or integers, not of {kind}")
    return array


def packed(array: Array, dtype: DTypeLike) -> Array:
    """In C order, aligned, and in the machine's byte order."""
    with np.errstate(over="ignore"):  # the library refuses what became infinite
        return np.require(array, np.dtype(dtype), ["C", "A"]).view(np.dtype(dtype))


def float_type(array: Array) -> DTypeLike:
    """Floats stay as they are, and all else becomes doubles."""
    return np.float32 if array.dtype == np.float32 else np.float64


def rows(value: ArrayLike, name: str, *columns: int) -> Array:
    array = numbers(value, name)
    if array.shape == (0,):
        return array.reshape(0, columns[0])
    if array.ndim != 2 or array.shape[1] not in columns:
        shapes = " or ".join(f"(N, {count})" for count in columns)
        raise ValueError(f"{name}: expected the shape {shapes}, not {array.shape}")
    return array


def vectors(value: ArrayLike, name: str) -> Array:
    array = numbers(value, name)
    if array.shape == (0,):
        return array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name}: expected the shape (..., 3), not {array.shape}")
    return array


def vertices(value: ArrayLike) -> Array:
    array = rows(value, "vertices", 3)
    return packed(array, float_type(array))


def faces(value: ArrayLike) -> Array:
    array = rows(value, "faces", 3)
    if array.dtype.kind == "f" and not np.array_equal(array, np.floor(array)):
        raise ValueError("faces: expected whole numbers")
    for index in (array.min(), array.max()) if array.size else ():
        if not 0 <= float(index) < 2**32:
            raise ValueError(f"faces: {index} is no index of a vertex")
    if array.dtype == np.int32:
        return packed(array, np.int32).view(np.uint32)
    return packed(array, np.uint32)


def size(value: ArrayLike) -> tuple[int, int]:
    """Whole numbers of any type, as dividing a size leaves them."""
    sides = numbers(value, "size")
    if sides.ndim == 0:
        raise TypeError(f"size: expected (width, height), not {value!r}")
    if sides.shape != (2,) or not all(float(side).is_integer() for side in sides):
        raise ValueError(f"size: expected (width, height) in whole pixels, not {value!r}")
    if max(abs(float(side)) for side in sides) >= 2**31:
        raise ValueError(f"size: {value!r} is too large")
    return int(sides[0]), int(sides[1])


def matrix(value: ArrayLike | None, name: str) -> Array:
    """4 x 4 doubles; the identity for None."""
    if value is None:
        return np.eye(4)
    array = numbers(value, name)
    if array.shape == (3, 4):
        array = np.vstack([array, [0, 0, 0, 1]])
    if array.shape != (4, 4):
        raise ValueError(f"{name}: expected a 4 x 4 or 3 x 4 matrix, not the shape {array.shape}")
    return packed(array, np.float64)


def rays(origins: ArrayLike, directions: ArrayLike, t_min: ArrayLike,
         t_max: ArrayLike) -> tuple[list[Array], tuple[int, ...]]:
    """The four with a row for each ray, and the shape that they broadcast to."""
    arrays = [vectors(origins, "origins"), vectors(directions, "directions"),
              numbers(t_min, "t_min")[..., None], numbers(t_max, "t_max")[..., None]]
    shapes = [array.shape[:-1] for array in arrays]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError("origins, directions, t_min and t_max do not broadcast: they are for "
                         f"{', '.join(map(str, shapes))} rays") from None
    flat = []
    for array in arrays:
        dtype = np.dtype(float_type(array))
        floats = np.require(array, dtype, "A").view(dtype)
        flat.append(np.broadcast_to(floats, shape + array.shape[-1:]).reshape(-1, array.shape[-1]))
    return flat, shape


def depth_image(value: ArrayLike, name: str) -> Array:
    """(H, W, channels), from that, (H, W) or (1, H, W)."""
    array = numbers(value, name)
    if array.ndim == 3 and array.shape[0] == 1 and array.shape[2] > 4:
        array = array[0]
    if array.ndim not in (2, 3):
        raise ValueError(f"{name}: expected the shape (height, width), not {array.shape}")
    return np.atleast_3d(array)


def to_json(value: object, name: str) -> str:
    """For the library's readers, which then check the keys and values as they do a file's."""
    def plain(item: object) -> object:
        if isinstance(item, os.PathLike):
            return os.fsdecode(item)
        if isinstance(item, Mapping):
            return dict(item)
        return bool(item) if isinstance(item, np.bool_) else numbers(item, name).tolist()

    try:
        return json.dumps(value, default=plain, allow_nan=False)
    except ValueError:
        raise ValueError(f"{name}: every number must be finite") from None


def name(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"name: expected a str, not {type(value).__name__}")
    return value.encode(errors="replace").decode()  # a file's name may hold lone surrogates


def path_bytes(path: PathLike) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("the path holds a null byte")
    return encoded
