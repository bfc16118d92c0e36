#include "rayster/render/aov.hpp"

#include <bit>
#include <cmath>

#include "rayster/base/parallel.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {

namespace {

void dispatch_over_tile(GpuScene& gpu_scene, const TileTask& task, const gl::Program& program) {
  gpu::Pass pass = gpu_scene.prepare(task);
  Bands bands(task.tile.size, 1 << 14, 1 << 18);
  do {
    pass.rows = bands.begin();
    gpu_scene.set_pass(pass);
    program.dispatch(band_groups(pass));
    gpu_scene.finish();
  } while (!bands.end());
}

// Screen z -> depth, where the pixel is covered.
Image<float> linearized(const Image<double>& screen_z, const Image<TriangleId>& triangles,
                        const TileTask& task) {
  Image<float> depth(screen_z.size);
  parallel_for(depth.size.y, [&](std::size_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < depth.size.x; ++x) {
      if (!triangles.at(x, y)) continue;
      const glm::dvec2 center =
          glm::dvec2(task.tile.corner + glm::ivec2(x, depth.size.y - 1 - y)) + 0.5;
      double distance = linear_depth(task.camera, {center, screen_z.at(x, y)});
      if (!std::isfinite(distance)) {  // rounded to an infinite far plane: take the step before it
        const double z = std::clamp(screen_z.at(x, y), 1e-30, 1 - 0x1p-24);
        distance = linear_depth(task.camera, {center, z});
      }
      depth.at(x, y) = static_cast<float>(distance);
    }
  });
  return depth;
}

Image<glm::vec3> attribute_of_hits(GpuScene& gpu_scene, const TileTask& task, Attribute attribute) {
  const gl::Texture target(GL_RGBA32F, task.tile.size);
  target.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  dispatch_over_tile(gpu_scene, task,
                     gpu_scene.program({"output/aov.comp"}, task.settings,
                                       {{"ATTRIBUTE", static_cast<int>(attribute)},
                                        {"RASTERIZED", is_rasterized(task.settings.view)}}));
  const glm::dvec3 origin = attribute == Attribute::position ? task.camera.pose.eye : glm::dvec3(0);
  Image<glm::vec3> values(task.tile.size);
  std::ranges::transform(
      read_back<glm::vec4>(target, GL_RGBA, GL_FLOAT).pixels, values.pixels.begin(),
      [&](glm::vec4 value) { return value.a == 0 ? glm::dvec3(0) : origin + glm::dvec3(value); });
  return values;
}

}  // namespace

Aovs render_aovs(GpuScene& gpu_scene, const TileTask& task, const std::set<Attribute>& attributes) {
  const gl::Texture hits(GL_RGBA32UI, task.tile.size);
  std::optional<Rasterizer> rasterizer;
  if (is_rasterized(task.settings.view)) {
    gpu_scene.set_pass(gpu_scene.prepare(task));
    rasterizer.emplace(gpu_scene, task, hits, true).draw();
  } else {
    trace_hits(gpu_scene, task, hits);
  }

  const auto found = read_back<glm::uvec4>(hits, GL_RGBA_INTEGER, GL_UNSIGNED_INT);
  Aovs data{Image<float>(found.size), Image<TriangleId>(found.size, {})};
  for (std::size_t i = 0; i < found.pixels.size(); ++i) {
    data.triangles.pixels[i] = gpu_scene.instances().identify(found.pixels[i].x, found.pixels[i].y);
    data.depth.pixels[i] = std::bit_cast<float>(found.pixels[i].w);
  }
  if (rasterizer) {
    data.depth = linearized(rasterizer->read_depth_buffer(), data.triangles, task);
    rasterizer->bind_depth_buffer();
  }
  hits.bind(gpu::UNIT_HITS);
  for (const Attribute attribute : attributes) {
    data.attributes[attribute] = attribute_of_hits(gpu_scene, task, attribute);
  }
  return data;
}

void trace_hits(GpuScene& gpu_scene, const TileTask& task, const gl::Texture& hits) {
  // The shader declares these and never reads them. OpenGL wants a buffer behind them all the same.
  const gl::Buffer unread(0);
  unread.bind_storage(gpu::STORAGE_QUEUE_IN);
  unread.bind_storage(gpu::STORAGE_QUEUE_OUT);
  hits.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  dispatch_over_tile(
      gpu_scene, task,
      gpu_scene.program({"whitted/trace.comp"}, task.settings, {{"QUEUED", 0}, {"AOV_PASS", 1}}));
}

Aovs render_aovs(GpuScene& gpu_scene, const SceneCamera& camera, const RenderSettings& settings,
                 const std::set<Attribute>& attributes) {
  Aovs whole;
  for (const Tile& tile : tiles_of(settings.size, settings.tile_side)) {
    Aovs part = render_aovs(gpu_scene, TileTask(camera, settings, tile), attributes);
    put_tile(std::move(part.depth), tile, settings.size, whole.depth);
    put_tile(std::move(part.triangles), tile, settings.size, whole.triangles);
    for (auto& [attribute, values] : part.attributes) {
      put_tile(std::move(values), tile, settings.size, whole.attributes[attribute]);
    }
  }
  return whole;
}

Image<std::uint32_t> object_ids(const SceneData& scene, const Image<TriangleId>& triangles) {
  Image<std::uint32_t> ids(triangles.size);
  std::ranges::transform(triangles.pixels, ids.pixels.begin(), [&](TriangleId triangle) {
    return triangle ? scene.instances[triangle.instance].id : 0;
  });
  return ids;
}

}  // namespace rayster
