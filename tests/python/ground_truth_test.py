"""Flow, disparity, trajectories and wide lenses, against closed forms."""
import json

import numpy as np
import pytest

import rayster
from shapes import FACES, K, SIZE, VERTICES, translation


def test_flow_follows_an_object_that_moves_behind_another(scene, camera):
    (square,) = scene.objects
    scene.add_mesh(VERTICES, FACES, world_from_object=translation(1.8, 0, 1))
    moving = scene.render(camera, "id")["id"] == square.id
    motion = scene.flow(camera, camera, moved={square: translation(0.5, 0, 0)})
    np.testing.assert_allclose(motion["flow"], moving[..., None] * [5, 0], atol=1e-6)
    # The nearer square begins at column 34, and the last five columns of the other end up there.
    assert motion["occluded"].dtype == bool
    assert np.array_equal(motion["occluded"], moving & (np.arange(48) >= 29))
    assert np.array_equal(square.world_from_object, np.eye(4))
    with pytest.raises(TypeError):
        scene.flow(camera, camera, moved={1: np.eye(4)})


def test_disparity_needs_a_baseline(scene, camera):
    frame = scene.render(camera, ["disparity", "depth"], baseline=0.3)
    np.testing.assert_allclose(frame["disparity"], (frame["depth"] > 0) * 50 * 0.3 / 5, rtol=1e-6)
    with pytest.raises(ValueError, match="baseline"):
        scene.render(camera, "disparity")


def test_a_panorama_looks_all_around():
    panorama = rayster.Camera.from_dict({
        "position": (0, 0, 0), "quaternion_wxyz": (1, 0, 0, 0), "image": {"width": 4, "height": 1},
        "projection": {"type": "equirectangular"}})
    np.testing.assert_allclose(panorama.rays()[1][0] * np.sqrt(2),
                               [[-1, 0, 1], [-1, 0, -1], [1, 0, -1], [1, 0, 1]], atol=1e-12)
    assert rayster.Camera.from_dict(panorama.to_dict()).to_dict() == panorama.to_dict()


def test_poses_worlds_and_the_warning_of_a_camera_that_sees_nothing(scene, tmp_path):
    (tmp_path / "lens.yaml").write_text(f"K: {K}\n")
    (tmp_path / "poses.txt").write_text("0 nan 0 0 0 0 0 1\n1.5 0 0 5 0 0 0 1\n")
    with pytest.warns(UserWarning, match="frame 0 is skipped"):
        (away,) = rayster.load_cameras(tmp_path / "lens.yaml", poses=tmp_path / "poses.txt",
                                       size=SIZE)
    assert (away.name, away.size, away.to_dict()["frame"]) == ("1.5", SIZE, 1)
    with pytest.warns(UserWarning, match="sees nothing.*behind it"):
        scene.render(away, "depth")

    (tmp_path / "transforms.json").write_text(json.dumps({
        "camera_angle_x": 1, "applied_transform": translation(1, 2, 3)[:3].tolist(),
        "frames": [{"transform_matrix": translation(1, 2, 8).tolist()}]}))
    (original,) = rayster.load_cameras(tmp_path, world="original")
    assert original.project([0, 0, 0])[1] == 5
    with pytest.raises(ValueError, match="world"):
        rayster.load_cameras(tmp_path, world="colmap")
