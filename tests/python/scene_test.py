"""Arrays in and arrays out."""
import copy
import json
import pickle

import cv2
import numpy as np
import pytest

import rayster
from shapes import FACES, UV, VERTICES, translation

OUTPUTS = {"color": ((3,), np.uint8), "radiance": ((3,), np.float32), "depth": ((), np.float32),
           "distance": ((), np.float32), "position": ((3,), np.float32),
           "normal": ((3,), np.float32), "camera_normal": ((3,), np.float32),
           "albedo": ((3,), np.float32), "id": ((), np.uint32), "triangle": ((), np.int32),
           "barycentric": ((2,), np.float32)}


def t_at(scene, x=0.5, y=0):
    return scene.cast_rays((x, y, 5), (0, 0, -1))["t"]


def albedo(camera, **appearance):
    scene = rayster.Scene()
    scene.add_mesh(VERTICES, FACES, **appearance)
    return scene.render(camera, "albedo")["albedo"]


def test_each_output_has_its_shape_and_its_closed_form(scene, camera):
    frame = scene.render(camera, OUTPUTS, spp=1, shadows=False)
    assert {name: (image.shape[2:], image.dtype) for name, image in frame.items()} == OUTPUTS
    assert all(image.shape[:2] == (40, 48) and image.flags.c_contiguous and image.flags.writeable
               for image in frame.values())
    # Pixel (28, 22) sees (0.45, -0.25, 0).
    expected = {"depth": 5, "distance": np.linalg.norm([0.45, 0.25, 5]), "id": 1, "triangle": 0,
                "position": (0.45, -0.25, 0), "normal": (0, 0, 1), "camera_normal": (0, 0, -1),
                "albedo": 0.7, "barycentric": (0.35, 0.375)}
    for name, value in expected.items():
        np.testing.assert_allclose(frame[name][22, 28], value, atol=5e-6, err_msg=name)
        assert np.all(frame[name][0, 0] == (-1 if name == "triangle" else 0))


def test_python_and_the_command_line_give_the_same_bytes(run, tmp_path):
    (tmp_path / "scene.json").write_text(json.dumps(
        {"objects": [{"shape": "torus"}, {"shape": "box", "translate": [0.5, 0, -1]}]}))
    flags = " ".join(f"--{name.replace('_', '-')} {name}.npy" for name in list(OUTPUTS)[2:])
    run(f"render scene.json --size 48x40 --spp 1 --no-shadows --exposure 1 -o radiance.npy {flags}")
    frame = rayster.Scene("scene.json").render(None, list(OUTPUTS)[1:], size=(48, 40), spp=1,
                                               shadows=False, exposure=1)
    assert len(np.unique(frame["id"])) == 3
    for name, image in frame.items():
        saved = np.load(f"{name}.npy")
        assert saved.dtype == image.dtype and np.array_equal(saved, image), name


def test_objects_are_edited_through_their_handles(scene):
    first, = scene.objects
    twin = scene.add_instance(first, world_from_object=translation(0, 0, 1)[:3], name="twin")
    assert (twin.id, twin.name, t_at(scene)) == (2, "twin", 4)
    twin.world_from_object = translation(0, 0, 2)
    assert t_at(scene) == 3 and np.array_equal(twin.world_from_object, translation(0, 0, 2))
    first.vertices += (0, 0, 0.5)
    assert t_at(scene) == 2.5 and np.array_equal(twin.faces, FACES)
    twin.visible = False
    assert t_at(scene) == 4.5 and not twin.visible
    scene.remove(first)
    assert t_at(scene) == np.inf and scene.objects == [twin]


class Tensor:
    """As PyTorch's: it is no array until it has left its graph."""

    def __init__(self, values, in_graph=True):
        self.values, self.in_graph = values, in_graph

    def detach(self):
        return Tensor(self.values, False)

    def __array__(self, dtype=None, copy=None):
        assert not self.in_graph
        return np.array(self.values, dtype)


@pytest.mark.parametrize("convert", [
    lambda a: a.astype(np.float16), lambda a: a.astype(">f4"), lambda a: a.astype(">i8"),
    lambda a: a.astype(np.int8), lambda a: a.astype(np.longdouble), np.asfortranarray, Tensor,
    lambda a: np.repeat(a.astype("f4"), 2, axis=1)[:, ::2], lambda a: a[::-1].copy()[::-1],
    lambda a: np.frombuffer(b"?" + a.astype("f8").tobytes(), "f8", offset=1).reshape(a.shape),
    lambda a: memoryview(a.astype("i4")), lambda a: a.tolist()])
def test_any_array_like_goes_in(convert):
    scene = rayster.Scene()
    scene.add_mesh(convert(np.array(VERTICES)), convert(np.array(FACES)),
                   world_from_object=convert(translation(0, 0, 1)))
    hits = scene.cast_rays(convert(np.array([[0, 0, 5], [3, 0, 5]])),
                           convert(np.array([[0, 0, -2]])))
    assert hits["t"].tolist() == [2, np.inf]


def test_rays_broadcast(scene):
    origins = np.array([[0.5, -0.5, 2], [-0.5, 0.5, 4], [9, 9, 2]])[:, None]
    directions = [[0, 0, -1], [0, 0, -2], [0, 0, 0], [np.nan, 0, -1]]
    hits = scene.cast_rays(origins, directions, t_max=[[9], [3], [9]])
    inf = np.inf
    assert hits["t"].tolist() == [[2, 1, inf, inf], [inf, 2, inf, inf], [inf] * 4]
    assert hits["triangle"][:2, :2].tolist() == [[0, 0], [-1, 1]]
    assert hits["barycentric"][0, 0].tolist() == [0.5, 0.25]
    assert hits["normal"].shape == (3, 4, 3) and hits["normal"][1, 1].tolist() == [0, 0, 1]
    blocked = scene.occluded(origins, directions, t_max=[[9], [3], [9]])
    assert blocked.dtype == bool and np.array_equal(blocked, hits["id"] == 1)
    assert scene.cast_rays(np.empty((0, 5, 3)), (0, 0, 1))["normal"].shape == (0, 5, 3)

    heights = np.arange(300_000.0) + 1  # more than one piece
    many = scene.cast_rays(heights[:, None] * [0, 0, 1] + [0.5, 0, 0], (0, 0, -1))["t"]
    np.testing.assert_allclose(many, heights, rtol=1e-7)


def test_colours_textures_and_materials(camera, tmp_path):
    middle = 20, 24
    np.testing.assert_allclose(albedo(camera, colors=[0.25, 0.5, 1.0])[middle], [0.25, 0.5, 1])
    np.testing.assert_allclose(albedo(camera, colors=np.uint8([[188, 0, 255]] * 4))[middle],
                               [0.5029, 0, 1], atol=1e-4)
    np.testing.assert_allclose(
        albedo(camera, colors=[1, 1, 0], material={"base_color": np.array([0.5, 0, 1])})[middle],
        [0.5, 0, 0])
    # The image stands upright on the square, whose top left is at pixel (14, 10).
    image = np.uint8([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [0, 0, 0]]])
    image = image.repeat(4, 0).repeat(4, 1)
    cv2.imwrite(str(tmp_path / "texture.png"), image[..., ::-1])
    for texture in (image, image / 255, tmp_path / "texture.png"):
        seen = albedo(camera, uv=UV, texture=texture)[[15, 25]][:, [19, 29]]
        np.testing.assert_allclose(seen, image[::4, ::4] / 255, atol=1e-6)


def test_lights_and_the_environment(camera):
    scene = rayster.Scene()
    scene.add_mesh(VERTICES, FACES, material={"base_color": (0.5, 0.5, 0.5), "specular": 0})
    scene.set_lights([{"type": "directional", "direction": (0, 0, -1), "intensity": np.pi}])

    def radiance(**settings):
        return scene.render(camera, "radiance", view="raster", spp=1, **settings)["radiance"]

    np.testing.assert_allclose(radiance()[[20, 0], 24], [[0.5] * 3, [0] * 3], rtol=1e-5)
    np.testing.assert_allclose(radiance(env="1,2,3")[0, 0], (1, 2, 3))
    assert not radiance()[0, 0].any()
    scene.set_environment({"color": (4, 5, 6)})
    np.testing.assert_allclose(radiance()[0, 0], (4, 5, 6))
    assert radiance(transparent=True)[[20, 0], 24, 3].tolist() == [1, 0]


def test_a_scene_is_framed_without_a_camera(scene):
    def covered(**framing):
        return scene.render(outputs="id", size=(40, 40), **framing)["id"] > 0

    # Head-on and fitted, the square leaves a margin of 5%, which is a pixel on each side.
    assert covered(fit=True, azimuth=0, elevation=0).sum() == 38 * 38 > covered().sum()
    assert covered(fit=True, up="z", azimuth=0, elevation=90).sum() == 38 * 38


def test_scenes_and_cameras_pickle(scene, camera):
    scene.add_mesh(VERTICES, FACES, colors=[0.1, 0.2, 0.3], world_from_object=translation(1, 0, 1))
    scene.objects[0].visible = False
    twin, handle, lens = pickle.loads(pickle.dumps((scene, scene.objects[0], camera)))
    outputs = ["depth", "albedo", "id"]
    np.testing.assert_equal(twin.render(lens, outputs), scene.render(camera, outputs))
    handle.visible = True
    assert (t_at(twin, -0.5), t_at(scene, -0.5)) == (5, np.inf)
    copy.copy(twin).objects[0].visible = False
    assert handle.visible


def test_match_and_its_report(scene, camera):
    scene.add_mesh(VERTICES, FACES, world_from_object=[[1, 0, 0, 1], [0, 1, 0, 1], [0.5, 0, 1, 1]])
    depth = scene.render(camera, "depth")["depth"]
    for shaped in (depth, depth[None], np.dstack([depth] * 3)):
        rayster.testing.assert_depth_matches(shaped, scene, camera)
    rayster.testing.assert_depth_matches(np.round(1000 * depth).astype(np.uint16), scene, camera,
                                         depth_scale=1000)
    report = scene.match(camera, against=depth[::-1])
    assert (report.ok, report.causes) == (False, ["flipped-y"])
    assert report.to_dict()["verdict"] == "mismatch" and "flipped-y" in str(report)
    shown = cv2.imdecode(np.frombuffer(report._repr_png_(), np.uint8), cv2.IMREAD_COLOR)
    assert np.array_equal(shown[..., ::-1], report.picture)
    with pytest.raises(AssertionError, match="flipped-y"):
        rayster.testing.assert_depth_matches(depth[::-1], scene, camera)
    assert scene.match(camera, picture=False).ok


def test_warnings_and_progress(scene, camera, tmp_path, capsys):
    (tmp_path / "bare.obj").write_text("mtllib absent.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    with pytest.warns(UserWarning, match="absent.mtl") as caught:
        scene.add_file(tmp_path / "bare.obj")
    assert caught[0].filename == __file__
    scene.render(camera, "depth", progress=True)
    assert "100%" in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError):
        scene.render(camera, "depth", progress=lambda done: 1 / 0)
    with pytest.raises(RuntimeError, match="callback"):
        scene.render(camera, "depth", progress=lambda done: scene.objects)
    assert t_at(scene) == 5
