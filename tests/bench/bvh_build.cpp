// Building the BVH over a million triangles, beside Embree's default build.
#include <doctest/doctest.h>

#include "bench/peer.hpp"
#include "bench/timing.hpp"
#include "bench/workloads.hpp"
#include "support/scenes.hpp"

namespace rayster::bench {

TEST_CASE("build") {
  print_heading("A BVH over a million triangles, built, packed and uploaded, beside Embree's build",
                {"rayster", "Embree", "Times as long"});
  test::UploadedScene uploaded(terrain(1'000'000));
  const SceneCamera camera = uploaded.camera({});
  Peer peer(uploaded.scene(), camera.pose.eye);
  const auto seconds =
      median_seconds({[&] { GpuMeshes().update(uploaded.scene()); }, [&] { peer.build(); }});
  print_row("{:.0f} ms | {:.0f} ms | {:.2f}", 1e3 * seconds[0], 1e3 * seconds[1],
            seconds[0] / seconds[1]);
  CHECK(test::unless_matching(
            render_both_views(uploaded.gpu_scene(), camera, {.size = default_size}), 100'000) ==
        "");
}

}  // namespace rayster::bench
