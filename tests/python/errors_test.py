"""Whatever a caller gets wrong is an exception that names it, and the scene goes on working."""
import numpy as np
import pytest

import rayster
from rayster import Camera
from shapes import FACES, K, SIZE, UV, VERTICES, translation

NAN = float("nan")
MESHES = [
    (ValueError, "vertices", {"vertices": np.zeros((4, 2))}),
    (ValueError, "vertices", {"vertices": [[0, 0, 0], [1, 0]]}),
    (ValueError, r"vertices\[1\]", {"vertices": np.array(VERTICES) * [[1], [NAN], [1], [1]]}),
    (ValueError, r"vertices\[0\]", {"vertices": np.array(VERTICES) * 1e300}),
    (ValueError, "faces", {"vertices": []}),
    (TypeError, "vertices", {"vertices": None}),
    (TypeError, "vertices", {"vertices": np.array(VERTICES) * 1j}),
    (ValueError, r"faces\[0\]", {"faces": [[0, 1, 4]]}),
    (ValueError, "faces", {"faces": [[0, 1, -1]]}),
    (ValueError, "faces", {"faces": [[0, 1, 2**32 + 2]]}),
    (ValueError, "faces", {"faces": [[0, 1, 1.5]]}),
    (ValueError, "faces", {"faces": [[0, 1, NAN]]}),
    (ValueError, "faces", {"faces": [[0, 1, 2, 3]]}),
    (ValueError, "normals", {"normals": np.ones((3, 3))}),
    (ValueError, "colors", {"colors": [0.5, 0.5, 2.0]}),
    (ValueError, "colors", {"colors": np.ones((2, 3))}),
    (ValueError, "uv", {"uv": np.full((4, 2), NAN)}),
    (ValueError, "uv", {"texture": np.ones((2, 2, 3))}),
    (ValueError, "texture", {"uv": UV, "texture": np.ones((0, 2, 3))}),
    (ValueError, "texture", {"uv": UV, "texture": np.ones((2, 2, 5))}),
    (FileNotFoundError, "absent.png", {"uv": UV, "texture": "absent.png"}),
    (ValueError, "roughness", {"material": {"roughnes": 1}}),
    (ValueError, "material", {"material": {"metallic": NAN}}),
    (ValueError, "world_from_object", {"world_from_object": np.eye(3)}),
    (ValueError, "world_from_object", {"world_from_object": np.diag([1, 0, 1, 1])}),
    (ValueError, "transposed", {"world_from_object": translation(1, 2, 3).T}),
]
SETTINGS = [
    (ValueError, "outputs", {"outputs": ["dept"]}), (ValueError, "view", {"view": "fast"}),
    (ValueError, "size", {"size": (0, 0)}), (ValueError, "size", {"size": (10**6, 10**6)}),
    (TypeError, "size", {"size": 5}), (TypeError, "spp", {"spp": 1.5}),
    (ValueError, "samples", {"spp": 0}), (TypeError, "seed", {"seed": -1}),
    (ValueError, "denoise", {"denoise": True}), (ValueError, "exposure", {"exposure": NAN}),
    (ValueError, "env", {"env": "nowhere"}), (TypeError, "camera", {"camera": {}}),
]


@pytest.fixture(autouse=True)
def the_scene_survives(scene):
    yield
    assert scene.cast_rays((0.5, 0, 5), (0, 0, -1))["t"] == 5


@pytest.mark.parametrize("error, words, arguments", MESHES)
def test_a_bad_mesh(scene, error, words, arguments):
    with pytest.raises(error, match=words):
        scene.add_mesh(**{"vertices": VERTICES, "faces": FACES, **arguments})
    assert len(scene.objects) == 1


@pytest.mark.parametrize("error, words, arguments", SETTINGS)
def test_a_bad_setting(scene, camera, error, words, arguments):
    with pytest.raises(error, match=words) as caught:
        scene.render(**{"camera": camera, **arguments})
    assert "--" not in str(caught.value)


def test_empty_things_show_nothing(camera):
    scene = rayster.Scene()
    assert not scene.occluded((0, 0, 5), (0, 0, -1))
    empty = scene.add_mesh(np.empty((0, 3)), np.empty((0, 3), int))
    assert empty.vertices.shape == empty.faces.shape == (0, 3)
    assert scene.render(camera, []) == {} and not scene.occluded((0, 0, 5), (0, 0, -1))


def test_handles_that_are_stale_or_foreign(scene):
    gone = scene.add_instance(scene.objects[0])
    scene.remove(gone)
    for use in (lambda: gone.vertices, lambda: setattr(gone, "visible", False),
                lambda: scene.remove(gone), lambda: scene.add_instance(gone)):
        with pytest.raises(ValueError, match="removed"):
            use()
    foreign = rayster.Scene().add_mesh(VERTICES, FACES)
    for use in (scene.remove, scene.add_instance):
        with pytest.raises(ValueError, match="another scene"):
            use(foreign)
        with pytest.raises(TypeError):
            use(1)
    with pytest.raises(ValueError, match="the object has 4"):
        scene.objects[0].vertices = VERTICES[:3]


def test_bad_rays_depths_and_cameras(scene, camera):
    for call in (lambda: scene.cast_rays(np.ones((2, 3)), np.ones((3, 3))),
                 lambda: scene.occluded((0, 0), (0, 0, 1)),
                 lambda: scene.match(camera, np.ones((3, 3))),
                 lambda: scene.match(camera, np.ones((0, 0))),
                 lambda: camera.unproject(np.ones(5)),
                 lambda: scene.set_lights([{"type": "torch"}]),
                 lambda: Camera.from_intrinsics(np.transpose(K), SIZE),
                 lambda: Camera.from_intrinsics(K, (0, 4)),
                 lambda: Camera.from_intrinsics(K, SIZE, np.eye(4), world_from_view=np.eye(4)),
                 lambda: Camera.from_intrinsics(K, SIZE, np.diag([2, 1, 1, 1])),
                 lambda: Camera.from_intrinsics(K, SIZE, translation(NAN, 0, 0)),
                 lambda: Camera.look_at((0, 0, 0), (0, 0, 0)),
                 lambda: Camera.from_dict({"eye": (0, 0, 1)})):
        with pytest.raises(ValueError):
            call()


def test_files_and_drivers(tmp_path):
    for load in (rayster.Scene, rayster.load_cameras):
        with pytest.raises(FileNotFoundError):
            load(tmp_path / "absent.json")
        (tmp_path / "cut.json").write_bytes(b'{"objects": [\xff')
        with pytest.raises(rayster.InputError, match="cut.json"):
            load(tmp_path / "cut.json")
    with pytest.raises(rayster.DriverError, match="device 99"):
        rayster.Scene(device=99).render()
    assert issubclass(rayster.InputError, ValueError)
    assert issubclass(rayster.DriverError, RuntimeError)


def test_messages_name_the_argument_and_the_way_out(scene, camera):
    for error, words, call in [
            (TypeError, "name: expected a str", lambda: scene.add_mesh(VERTICES, FACES, name=3)),
            (TypeError, "visible: expected", lambda: setattr(scene.objects[0], "visible", "no")),
            (ValueError, "barycentric, disparity", lambda: scene.render(camera, "rgb")),
            (ValueError, "Scene.flow", lambda: scene.render(camera, "flow")),
            (ValueError, "whole pixels", lambda: scene.render(camera, size=(4.5, 3))),
            (ValueError, "too large", lambda: scene.render(camera, size=(2**40, 3))),
            (ValueError, "transposed", lambda: camera.unproject(np.ones(SIZE))),
            (FileNotFoundError, "no.hdr", lambda: scene.set_environment({"map": "no.hdr"}))]:
        with pytest.raises(error, match=words):
            call()


def test_what_only_looks_wrong_is_taken(scene, camera):
    assert scene.render(camera, "depth", size=np.divide(SIZE, 2))["depth"].shape == (20, 24)
    assert scene.cast_rays([], [])["t"].shape == (0,)
    assert {Camera.from_intrinsics(K, SIZE, distortion=[])} == {Camera.from_intrinsics(K, SIZE)}
    assert camera != Camera.from_intrinsics(K, SIZE)
