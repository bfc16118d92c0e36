"""rayster among processes, threads, signals and other libraries. Each runs a new interpreter."""
import json
import pathlib
import subprocess
import sys

import numpy as np

import rayster


def test_workers_that_spawn_or_fork_before_the_first_render(python):
    assert python("""
        import multiprocessing
        if __name__ == "__main__":
            for method in ("fork", "spawn"):
                with multiprocessing.get_context(method).Pool(2) as pool:
                    print(*pool.map(depth, [scene] * 2), depth() if method == "spawn" else "")
        """) == ["5.0"] * 5


def test_a_child_that_is_forked_later_gets_advice_and_can_exit(python):
    assert python("""
        print(depth(), flush=True)
        if os.fork() == 0:
            for each in (scene, rayster.Scene()):
                try:
                    depth(each)
                except rayster.DriverError as error:
                    print("spawn" in str(error))
            sys.exit(0)
        print(os.wait()[1], depth())
        """) == ["5.0", "True", "True", "0", "5.0"]


def test_ctrl_c_ends_a_render_that_would_take_hours_and_other_threads_run(python):
    assert python("""
        import signal, threading
        begun = threading.Event()
        threading.Thread(target=lambda: (begun.wait(), os.kill(os.getpid(), signal.SIGINT))).start()
        try:
            scene.render(camera, view="raster", size=(999, 999), spp=10**6,
                         progress=lambda done: done > 0 and begun.set())
        except KeyboardInterrupt:
            print(depth())
        """) == ["5.0"]


def test_exit_with_scenes_alive_and_a_thread_at_work(python):
    assert python("""
        import atexit, threading
        scene.cycle = scene
        atexit.register(lambda: print(depth()))
        working = threading.Event()
        def work(own=rayster.Scene()):
            own.add_mesh(scene.objects[0].vertices, scene.objects[0].faces)
            while depth(own):
                working.set()
        threading.Thread(target=work, daemon=True).start()
        working.wait()
        """) == ["5.0"]


def test_another_library_may_terminate_egl(python):
    assert python("""
        import ctypes
        print(depth())
        egl = ctypes.CDLL("libEGL.so.1")
        egl.eglGetProcAddress.restype = egl.eglGetPlatformDisplay.restype = ctypes.c_void_p
        query = ctypes.CFUNCTYPE(ctypes.c_uint, ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(
            egl.eglGetProcAddress(b"eglQueryDevicesEXT"))
        devices, count = (ctypes.c_void_p * 16)(), ctypes.c_int()
        query(16, devices, ctypes.byref(count))
        for device in devices[:count.value]:
            display = egl.eglGetPlatformDisplay(0x313F, ctypes.c_void_p(device), None)
            assert egl.eglTerminate(ctypes.c_void_p(display))
        import copy, cv2
        print(depth(), depth(copy.copy(scene)))
        """) == ["5.0"] * 3


def test_frames_and_scenes_leave_nothing_allocated(python):
    growth = python("""
        import copy, ctypes
        class Info(ctypes.Structure):
            _fields_ = [("sizes", ctypes.c_size_t * 10)]
        mallinfo = ctypes.CDLL(None).mallinfo2
        mallinfo.restype = Info
        def frame():
            added = scene.add_mesh(scene.objects[0].vertices, scene.objects[0].faces)
            depth()
            scene.remove(added)
        for work, count in ((frame, 100), (lambda: depth(copy.copy(scene)), 60)):
            used = []
            for half in range(2):
                for _ in range(count):
                    work()
                sizes = mallinfo().sizes
                used.append(sizes[4] + sizes[7])  # mapped, and in use on the heap
            print((used[1] - used[0]) // count)
        """)
    # A scene's least buffer is 512 bytes, and a frame's depth is 768.
    assert max(map(int, growth)) < 512


def test_a_dask_cluster_renders_the_bytes_of_one_process(tmp_path):
    project = pathlib.Path(__file__).parents[2]
    file = project / "scenes/cornell.json"
    cameras = [rayster.Camera.look_at((0.1 * i, 1, 3), (0, 1, 0), size=(32, 24)) for i in range(6)]
    (tmp_path / "cameras.json").write_text(json.dumps([camera.to_dict() for camera in cameras]))
    subprocess.run([sys.executable, project / "examples/python/dask_dataset.py", file,
                    "cameras.json", "out"], check=True, cwd=tmp_path, timeout=500)
    scene = rayster.Scene(file)
    for index, camera in enumerate(cameras):
        for name, image in scene.render(camera, ["depth", "id"]).items():
            assert image.any()
            assert np.load(tmp_path / f"out/{name}-{index:04}.npy").tobytes() == image.tobytes()
