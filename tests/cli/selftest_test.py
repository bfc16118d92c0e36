import json


def test_this_driver_passes(run):
    report = json.loads(run("selftest --json").stdout)
    names = [check["name"] for check in report["checks"] if check["passed"]]
    assert report["passed"] and len(names) == len(report["checks"])
    assert {"match, orthographic, opengl", "watertight", "furnace"} < set(names)
    assert report["primary_rays_per_second"] > 0 and "the viewer" in report["built_in"]
