"""Cameras, against OpenCV and against what the renderer shows."""
import json

import cv2
import numpy as np
import pytest

import rayster
from rayster import Camera
from shapes import K, SIZE

RVEC, TVEC = np.array([2.9, 0.3, -0.2]), np.array([0.1, -0.2, 4.0])
VIEW_FROM_WORLD = np.column_stack([cv2.Rodrigues(RVEC)[0], TVEC])
LENSES = [("opencv", None), ("opencv", np.array([[-0.2, 0.05, 0.003, -0.002, 0.01]])),
          ("fisheye", np.array([[0.05], [-0.01], [0.002], [0.001]]))]


@pytest.mark.parametrize("model, distortion", LENSES)
def test_project_is_opencvs(model, distortion):
    points = np.random.default_rng(1).uniform(-1, 1, (50, 2, 3))
    camera = Camera.from_intrinsics(K, SIZE, VIEW_FROM_WORLD, distortion=distortion,
                                    distortion_model=model)
    project = cv2.fisheye.projectPoints if model == "fisheye" else cv2.projectPoints
    theirs = project(points.reshape(-1, 1, 3), RVEC, TVEC, np.array(K, float), distortion)[0]
    uv, depth = camera.project(points)
    np.testing.assert_allclose(uv, theirs.reshape(50, 2, 2), atol=1e-9)
    np.testing.assert_allclose(depth, points @ VIEW_FROM_WORLD[2, :3] + TVEC[2], atol=1e-12)


@pytest.mark.parametrize("model, distortion", LENSES)
@pytest.mark.parametrize("pixel_center", [0, 0.5])
def test_rays_unproject_and_render_agree(scene, model, distortion, pixel_center):
    camera = Camera.from_intrinsics(K, SIZE, VIEW_FROM_WORLD, pixel_center=pixel_center,
                                    distortion=distortion, distortion_model=model)
    frame = scene.render(camera, ["depth", "distance", "id"])
    hit = frame["id"] == 1
    hits = scene.cast_rays(*camera.rays())
    assert 300 < hit.sum() and np.array_equal(hits["id"], frame["id"])
    np.testing.assert_allclose(hits["t"][hit], frame["distance"][hit], rtol=1e-5)

    points = camera.unproject(frame["depth"])
    assert not points[~hit].any()
    np.testing.assert_allclose(points[hit][:, 2], 0, atol=5 * 1e-5)
    np.testing.assert_allclose(camera.project(points[hit])[0],
                               np.argwhere(hit)[:, ::-1] + pixel_center, atol=1e-6)


def test_each_way_to_say_a_pose_gives_the_same_camera():
    pose = np.linalg.inv(np.vstack([VIEW_FROM_WORLD, [0, 0, 0, 1]]))
    centred = [[20, 0, 23.5], [0, 20, 19.5], [0, 0, 1]]
    expected = Camera.from_intrinsics(centred, SIZE, VIEW_FROM_WORLD).rays()
    for camera in (Camera.from_intrinsics(centred, SIZE, world_from_view=pose),
                   Camera.from_intrinsics(centred, SIZE, world_from_view=pose * [1, -1, -1, 1],
                                          axes="opengl"),
                   Camera.look_at(pose[:3, 3], pose[:3, 3] + pose[:3, 2], -pose[:3, 1], 90, SIZE)):
        np.testing.assert_allclose(camera.rays(), expected, atol=1e-12)


def test_a_camera_survives_its_dict_and_its_file(tmp_path):
    camera = Camera.from_intrinsics(K, SIZE, VIEW_FROM_WORLD, distortion=LENSES[1][1], far=9)
    (tmp_path / "camera.json").write_text(json.dumps(camera.to_dict()))
    loaded, = rayster.load_cameras(tmp_path / "camera.json")
    assert loaded.size == SIZE and loaded.to_dict()["projection"] == camera.to_dict()["projection"]
    np.testing.assert_allclose(loaded.rays(), camera.rays(), atol=1e-14)
