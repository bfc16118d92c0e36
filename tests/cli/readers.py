"""Renders the scene of render_folder.hpp, reads every output with NumPy, OpenCV and OpenImageIO,
and holds it against the closed form. Prints nothing if all is well."""

import json
import os
import subprocess

import cv2
import numpy as np
import OpenImageIO as oiio

os.environ["OPENCV_IO_ENABLE_OPENEXR"] = "1"

WIDTH, HEIGHT = 48, 36
EYE = np.array([1.0, 2, 5])
COLORS = np.array([[0, 0, 0], [0.7, 0.4, 0.1], [0.002, 0.3, 0.9]])  # by id
NORMALS = np.array([[0.0, 0, 0], [0, 1, 0], [0, 0, 1]])
LIGHT = 2 * np.array([0, 0.6, 0.8])
ROUNDING = 64 * 2.0**-24  # of a few dozen float operations, relative
COLUMNS, ROWS = np.meshgrid(np.arange(WIDTH), np.arange(HEIGHT))


def unit(vector):
    return vector / np.linalg.norm(vector)


def cast(dx=0.0, dy=0.0):
    """The id, depth and ray at an offset from each pixel's centre."""
    forward = unit([0, 0.25, 0] - EYE)
    right = unit(np.cross(forward, [0, 1, 0]))
    down = np.cross(forward, right)
    x, y = (COLUMNS + dx - 22.3) / 40, (ROWS + dy - 13.6) / 42
    rays = forward + x[..., None] * right + y[..., None] * down
    ids, depth = np.zeros(x.shape, int), np.zeros(x.shape)
    for number, axis, center, reach in ((1, 1, [0, 0, 0], 1.5), (2, 2, [-0.5, 1, 0], 0.5)):
        t = -EYE[axis] / rays[..., axis]
        hit = (t > 0) & (abs(EYE + t[..., None] * rays - center).max(axis=2) < reach)
        ids[hit], depth[hit] = number, t[hit]  # the square is never behind the floor
    return ids, depth, rays


def around(reach):
    """Where the id is the same within `reach` pixels, and how much the depth changes there."""
    corners = [cast(dx, dy) for dx in (-reach, reach) for dy in (-reach, reach)]
    same = np.all([corner[0] == IDS for corner in corners], axis=0)
    assert all((IDS[same] == number).sum() > 30 for number in (0, 1, 2))
    return same, np.max([abs(corner[1] - DEPTH) for corner in corners], axis=0)


def srgb(linear):
    return np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def render(*flags, stderr=None):
    return subprocess.run(["rayster", "render", "scene.json", *flags], check=True, text=True,
                          stderr=stderr).stderr


def readings(file):
    if file.endswith(".npy"):
        return {"NumPy": np.load(file)}
    by_opencv = cv2.imread(file, cv2.IMREAD_UNCHANGED)
    if by_opencv.ndim == 3:
        by_opencv = by_opencv[..., [2, 1, 0, 3][: by_opencv.shape[2]]]
    by_oiio = oiio.ImageInput.open(file).read_image(oiio.UNKNOWN).squeeze()
    return {"OpenCV": by_opencv, "OpenImageIO": by_oiio}


def check(file, dtype, expected, tolerance, where):
    for reader, image in readings(file).items():
        assert (image.dtype, image.shape) == (dtype, expected.shape), (file, reader, image.dtype)
        excess = (abs(image - expected.astype(float)) - tolerance)[where].max()
        assert excess <= 0, f"{reader} reads {file} wrong by {excess} more than is allowed"


def check_data(view, ending):
    names = ["depth", "id", "normal", "albedo"] + ["position"] * (ending != "png")
    file = {name: f"{view}-{name}.{ending}" for name in names}
    render("--view", view, *(f"--{name}={file[name]}" for name in names))
    clear, snapping = around(1 / 256)  # the rasterizer's grid
    slack = ROUNDING * DEPTH + (snapping if view in ("raster", "hybrid") else 0)
    covered = (IDS > 0)[..., None]
    if ending == "png":
        normals = covered * (NORMALS[IDS] + 1) / 2
        check(file["depth"], np.uint16, 1000 * DEPTH, 0.5 + 1000 * slack, clear)
        check(file["id"], np.uint16, IDS, 0, clear)
        check(file["normal"], np.uint16, 65535 * normals, 0.5 + 65535 * ROUNDING, clear)
        check(file["albedo"], np.uint8, 255 * srgb(COLORS[IDS]), 0.5, clear)
        return
    points = covered * (EYE + DEPTH[..., None] * RAYS)
    check(file["depth"], np.float32, DEPTH, slack, clear)
    check(file["id"], np.uint32 if ending == "npy" else np.float32, IDS, 0, clear)
    check(file["normal"], np.float32, NORMALS[IDS], ROUNDING * covered, clear)
    check(file["albedo"], np.float32, COLORS[IDS], ROUNDING * covered,
          clear)
    check(file["position"], np.float32, points, (slack * np.linalg.norm(RAYS, axis=2))[..., None],
          clear)


def check_pictures():
    inside = around(0.5)[0]
    radiance = COLORS[IDS] / np.pi * (NORMALS[IDS] @ LIGHT)[..., None]
    look = ["--spp", "1", "--no-shadows", "--tonemap", "none"]
    for ending in ("npy", "exr", "pfm"):  # three stops take it well above 1
        render(*look, "--exposure", "3", "-o", "linear." + ending)
        check("linear." + ending, np.float32, 8 * radiance, 8 * ROUNDING, inside)
    for ending in ("npy", "exr"):
        render(*look, "--transparent", "-o", "alpha." + ending)
        check("alpha." + ending, np.float32, np.dstack([radiance, IDS > 0]), ROUNDING, inside)
    # OpenGL may round a colour either way.
    render(*look, "-o", "picture.png")
    check("picture.png", np.uint8, 255 * srgb(radiance), 1, inside)
    render(*look, "--transparent", "-o", "alpha.png")
    check("alpha.png", np.uint8, 255 * np.dstack([srgb(radiance), IDS > 0]), 1, inside)


def check_written_cameras():
    """OpenCV projects each position onto its own pixel, whatever the size."""
    said = render("--size", "60x30", "--position", "points.npy", "--write-cameras", "used.json",
                  stderr=subprocess.PIPE)
    assert "stretches its picture" in said
    with open("used.json") as file:
        (camera,) = json.load(file)
    lens, pose = camera["projection"], np.linalg.inv(camera["world_from_view"]["rows"])
    matrix = np.array([[lens["fx"], 0, lens["cx"]], [0, lens["fy"], lens["cy"]], [0, 0, 1]])
    points = np.load("points.npy").astype(float)
    rows, columns = np.nonzero(points.any(axis=2))
    turn = cv2.Rodrigues(pose[:3, :3])[0]
    pixels = cv2.projectPoints(points[rows, columns], turn, pose[:3, 3], matrix, None)[0][:, 0]
    assert len(rows) > 100
    assert abs(pixels - np.stack([columns, rows], axis=1)).max() < 60 * ROUNDING


IDS, DEPTH, RAYS = cast()
for each in ("npy", "exr", "pfm", "png"):
    check_data("raytrace", each)
for each in ("raster", "hybrid", "pathtrace"):
    check_data(each, "npy")
check_pictures()
check_written_cameras()
