"""contestant.py NAME FILE.npz: times one program on each workload, and saves times and results.

Each program runs in a process of its own, since the peers come with a Python of their own.
"""
import os
import sys
import time

import numpy as np

WIDTH, HEIGHT = 640, 480
K = np.array([[525, 0, WIDTH / 2], [0, 525, HEIGHT / 2], [0, 0, 1]])  # pixel centres at halves
FRAMES = 40
MOVERS = 100
BUNNY = "/usr/share/glmark2/models/bunny.obj"


def bunny():
    with open(BUNNY) as file:
        lines = [line.split() for line in file if line[:2] in ("v ", "f ")]
    return (np.array([line[1:] for line in lines if line[0] == "v"], np.float32),
            np.array([line[1:] for line in lines if line[0] == "f"], np.uint32) - 1)


def turned(angle, scale=1, place=(0, 0, 0)):
    c, s = scale * np.cos(angle), scale * np.sin(angle)
    return np.array([[c, 0, s, place[0]], [0, scale, 0, place[1]], [-s, 0, c, place[2]],
                     [0, 0, 0, 1]])


def view_from_world(frame):
    """In OpenCV's axes, 3 units from the origin."""
    front = [[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 3], [0, 0, 0, 1]]
    return front @ turned(0.15 * frame)


def movers(frame):
    """A grid of small bunnies, each spinning."""
    return [turned(0.2 * frame + i, 0.11, (0.26 * (i % 10 - 4.5), 0.26 * (i // 10 - 4.5), 0))
            for i in range(MOVERS)]


class Rayster:
    def __init__(self, vertices, faces, count):
        import rayster
        self.make_camera = rayster.Camera.from_intrinsics
        self.scene = rayster.Scene()
        first = self.scene.add_mesh(vertices, faces)
        self.objects = [first] + [self.scene.add_instance(first) for _ in range(count - 1)]

    def move(self, matrices):
        for each, matrix in zip(self.objects, matrices):
            each.world_from_object = matrix

    def depth(self, extrinsics):
        camera = self.make_camera(K, (WIDTH, HEIGHT), extrinsics, pixel_center=0.5)
        return self.scene.render(camera, ["depth"])["depth"]

    def cast(self, rays):
        return self.scene.cast_rays(rays[:, :3], rays[:, 3:])["t"]


class Open3d:
    """It has no instances and cannot move a mesh, so a move builds the scene again."""

    def __init__(self, vertices, faces, count):
        import open3d
        self.open3d, self.vertices, self.faces = open3d, vertices, faces
        self.move([np.eye(4)])

    def move(self, matrices):
        self.scene = self.open3d.t.geometry.RaycastingScene()
        for matrix in np.float32(matrices):
            self.scene.add_triangles(self.vertices @ matrix[:3, :3].T + matrix[:3, 3], self.faces)

    def depth(self, extrinsics):
        return self.cast(self.scene.create_rays_pinhole(K, extrinsics, WIDTH, HEIGHT))

    def cast(self, rays):
        return self.scene.cast_rays(rays)["t_hit"].numpy()


class Pyrender:
    cast = None

    def __init__(self, vertices, faces, count):
        os.environ["PYOPENGL_PLATFORM"] = "egl"
        import pyrender
        self.flags = pyrender.RenderFlags.DEPTH_ONLY
        self.scene = pyrender.Scene()
        mesh = pyrender.Mesh([pyrender.Primitive(vertices, indices=faces)])
        self.nodes = [self.scene.add(mesh) for _ in range(count)]
        self.camera = self.scene.add(pyrender.IntrinsicsCamera(525, 525, *K[:2, 2], 0.1, 100))
        self.renderer = pyrender.OffscreenRenderer(WIDTH, HEIGHT)

    def move(self, matrices):
        for node, matrix in zip(self.nodes, matrices):
            self.scene.set_pose(node, matrix)

    def depth(self, extrinsics):
        self.scene.set_pose(self.camera, np.linalg.inv(extrinsics) * [1, -1, -1, 1])
        return self.renderer.render(self.scene, self.flags)


def timed(work, count):
    """The median seconds of work(i) after one call to warm up, and that call's result."""
    first = work(0)
    seconds = []
    for i in range(1, count + 1):
        start = time.perf_counter()
        work(i)
        seconds.append(time.perf_counter() - start)
    return np.median(seconds), np.where(np.isfinite(first), first, 0)


def main(name, file):
    kind = {"rayster": Rayster, "Open3D": Open3d, "pyrender": Pyrender}[name]
    results = {}
    one = kind(*bunny(), 1)
    results["poses"] = timed(lambda i: one.depth(view_from_world(i)), FRAMES)
    if one.cast:
        random = np.random.default_rng(1)
        origins, targets = random.uniform(-1.5, 1.5, (2, 10**6, 3))
        rays = np.float32(np.hstack([origins, targets - origins]))
        results["rays"] = timed(lambda i: one.cast(rays), 5)

    many = kind(*bunny(), MOVERS)
    results["moving"] = timed(lambda i: many.move(movers(i)) or many.depth(view_from_world(i)), 3)
    np.savez(file, **{f"{work} {part}": value for work, result in results.items()
                      for part, value in zip(("seconds", "result"), result)})


if __name__ == "__main__":
    main(*sys.argv[1:])
