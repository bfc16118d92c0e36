"""Framing and automatic exposure, as a user of the command line meets them."""
import base64
import json
import pathlib
import re
import struct

import numpy as np
import pytest


@pytest.mark.parametrize("flags", ["", "--up z", "--azimuth 160 --elevation -50"])
def test_a_fitted_model_spans_the_picture_and_stays_inside(run, flags):
    pathlib.Path("sliver.obj").write_text("v 0 0 0\nv 4 3 -4\nv 0 3 -2\nf 1 2 3\n")
    run(f"render sliver.obj --fit --size 400x300 --depth d.npy {flags}")
    seen = np.load("d.npy") > 0
    spans = [np.ptp(np.flatnonzero(seen.any(axis))) / seen.shape[1 - axis] for axis in (0, 1)]
    # The margin is 5%, and a sharp corner covers no pixel's centre for the last few.
    assert 0.92 < max(spans) <= 1 / 1.05
    assert not (seen[0].any() or seen[-1].any() or seen[:, 0].any() or seen[:, -1].any())


@pytest.mark.parametrize("flags, toward_eye, picture_up", [
    ("--azimuth 0 --elevation 0", (0, 0, 1), (0, 1, 0)),
    ("--azimuth 90 --elevation 0", (1, 0, 0), (0, 1, 0)),
    ("--azimuth 0 --elevation 90", (0, 1, 0), (0, 0, -1)),
    ("--up z --azimuth 0 --elevation 0", (0, -1, 0), (0, 0, 1)),
    ("--up z --azimuth 90 --elevation 0", (1, 0, 0), (0, 0, 1)),
    ("--up x --azimuth 0 --elevation 0", (0, 0, 1), (1, 0, 0))])
def test_the_angles_and_the_up_axis_place_the_camera(run, flags, toward_eye, picture_up):
    pathlib.Path("ball.json").write_text('{"objects": [{"shape": "sphere"}]}')
    run(f"render ball.json --size 33x33 --normal n.npy {flags}")
    normals = np.load("n.npy")
    assert normals[16, 16] @ toward_eye > 0.999
    assert normals[10, 16] @ picture_up > 0.3


def test_framing_does_not_go_with_a_camera(run):
    pathlib.Path("ball.json").write_text('{"objects": [{"shape": "sphere"}]}')
    assert "--fit" in run("render ball.json --camera 0 --fit", status=2).stderr


def write_lit_floor(light):
    """A grey Lambert triangle, and a light that points at it from just above its middle."""
    corners = struct.pack("<9f", -9, -9, 0, 9, -9, 0, 0, 9, 0)
    pathlib.Path("lit.gltf").write_text(json.dumps({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1]}],
        "extensionsUsed": ["KHR_lights_punctual", "KHR_materials_specular"],
        "extensions": {"KHR_lights_punctual": {"lights": [light]}},
        "nodes": [{"mesh": 0}, {"translation": [0, 0, 1],
                                "extensions": {"KHR_lights_punctual": {"light": 0}}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.5, 0.5, 0.5, 1],
                                                "metallicFactor": 0},
                       "extensions": {"KHR_materials_specular": {"specularFactor": 0}}}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
                       "min": [-9, -9, 0], "max": [9, 9, 0]}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"byteLength": 36, "uri": "data:application/octet-stream;base64,"
                     + base64.b64encode(corners).decode()}]}))


def printed_stops(outcome):
    (stops,) = re.findall(r"--exposure (\S+)", outcome.stderr)
    return float(stops)


def test_a_lit_model_is_metered_for_its_png_alone_and_alike_in_every_shard(run):
    write_lit_floor({"type": "directional", "intensity": 10_000})
    render = "render lit.gltf --size 40x30"
    radiance = 0.5 / np.pi * 10_000
    outcome = run(f"{render} -o auto.png")
    stops = printed_stops(outcome)
    assert stops == pytest.approx(np.log2(0.35 / radiance), abs=0.05)
    assert "studio" not in outcome.stderr
    assert run(f"{render} --exposure {stops} -o given.png").stderr == ""
    assert pathlib.Path("auto.png").read_bytes() == pathlib.Path("given.png").read_bytes()

    assert run(f"{render} -o linear.npy").stderr == ""
    assert np.load("linear.npy").max() == pytest.approx(radiance, rel=1e-4)
    # The second frame sees only the unlit back.
    assert printed_stops(run(f"{render} --orbit 2 --shard 1/2 -o {{frame}}.png")) == stops


def test_a_model_that_its_light_leaves_black_gets_a_hint(run):
    write_lit_floor({"type": "spot", "spot": {}})
    assert "--env studio" in run("render lit.gltf --size 40x30").stderr
