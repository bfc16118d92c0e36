"""A texture is decoded when an output first needs it, and the pictures do not show when."""
import base64
import json
import pickle
import struct
import subprocess
import zlib

import numpy as np
import pytest

import rayster
from shapes import FACES, UV, VERTICES

pytestmark = pytest.mark.filterwarnings("error")
RED, BLUE = [255, 0, 0, 255], [0, 0, 255, 255]


def png(row, spoil=False):
    """One row of RGBA pixels. A spoiled file is whole, and only decoding it shows the damage."""
    def chunk(kind, data):
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    pixels = b"not zlib" if spoil else zlib.compress(bytes([0, *np.ravel(row)]))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", len(row), 1, 8, 6, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


def obj(folder, color, bump):
    (folder / "color.png").write_bytes(color)
    (folder / "bump.png").write_bytes(bump)
    (folder / "a.mtl").write_text("newmtl m\nmap_Kd color.png\nbump -bm 50 bump.png\n")
    lines = ["mtllib a.mtl", "usemtl m", *("v %g %g %g" % tuple(v) for v in VERTICES),
             *("vt %g %g" % tuple(uv) for uv in UV), "f 1/1 2/2 3/3 4/4"]
    (folder / "a.obj").write_text("\n".join(lines))
    return folder / "a.obj"


def gltf(folder, color, bump, alpha_mode="OPAQUE"):
    (folder / "color.png").write_bytes(color)
    (folder / "bump.png").write_bytes(bump)
    corners = np.c_[VERTICES, UV].astype("<f4")[np.ravel(FACES)]
    uri = "data:application/octet-stream;base64," + base64.b64encode(corners).decode()
    (folder / "a.gltf").write_text(json.dumps({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1},
                                    "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
                       "normalTexture": {"index": 1}, "alphaMode": alpha_mode}],
        "textures": [{"source": 0}, {"source": 1}],
        "images": [{"uri": "color.png"}, {"uri": "bump.png"}],
        "accessors": [{"bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": 6,
                       "type": kind} for offset, kind in ((0, "VEC3"), (12, "VEC2"))],
        "bufferViews": [{"buffer": 0, "byteLength": 120, "byteStride": 20}],
        "buffers": [{"uri": uri, "byteLength": 120}]}))
    return folder / "a.gltf"


@pytest.mark.parametrize("write", [obj, gltf])
def test_each_output_decodes_only_what_it_needs(write, tmp_path, camera):
    scene = rayster.Scene(write(tmp_path, png([RED], spoil=True), png([BLUE], spoil=True)))
    assert scene.render(camera, "depth")["depth"][20, 24] == 5
    assert scene.match(camera, picture=False).ok
    for output, file in (("albedo", "color.png"), ("color", "bump.png")):
        with pytest.warns(UserWarning, match=file) as caught:
            scene.render(camera, output, spp=1)
        assert len(caught) == 1


@pytest.mark.parametrize("write", [obj, gltf])
def test_the_picture_is_the_programs(write, tmp_path, camera):
    file = write(tmp_path, png([RED, BLUE]), png([[grey] * 3 + [255] for grey in (0, 90, 255)]))
    (tmp_path / "camera.json").write_text(json.dumps(camera.to_dict()))
    subprocess.run(["rayster", "render", file, "--camera", "camera.json", "--spp", "1",
                    "-o", "picture.npy"], cwd=tmp_path, check=True)
    scene = rayster.Scene()
    scene.remove(scene.add_file(file))
    scene.add_file(file)
    for image in tmp_path.glob("*.png"):
        image.unlink()
    scene.render(camera, "depth")
    for each in (pickle.loads(pickle.dumps(scene)), scene):
        np.testing.assert_array_equal(each.render(camera, "radiance", spp=1)["radiance"],
                                      np.load(tmp_path / "picture.npy"))


def test_holes_are_there_for_depth_and_rays(tmp_path, camera):
    scene = rayster.Scene(gltf(tmp_path, png([[0, 0, 0, 0], RED]), png([BLUE]), "MASK"))
    assert scene.occluded([[-0.5, 0, 1], [0.5, 0, 1]], [0, 0, -1]).tolist() == [False, True]
    assert scene.render(camera, "depth")["depth"][20, [18, 29]].tolist() == [0, 5]


def test_a_cut_texture_is_told_at_once(tmp_path):
    with pytest.warns(UserWarning, match="cut short"):
        rayster.Scene(obj(tmp_path, png([RED])[:45], png([BLUE])))
