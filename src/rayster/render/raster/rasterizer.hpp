#pragma once

#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// The bits of the fixed-point depth buffer that a depth mode draws into; 0 if it is a float one.
/// OpenGL's own convention gets the 24-bit buffer that it is usually used with.
inline int fixed_depth_bits(DepthMode mode) {
  return mode == DepthMode::opengl ? 24 : 0;
}

/// Draws the scene's triangles into a depth buffer, and names the nearest in `hits`.
class Rasterizer {
 public:
  /// The arguments must outlive it. `for_aovs`: a blended surface is either there or not.
  Rasterizer(GpuScene& gpu_scene, const TileTask& task, const gl::Texture& hits, bool for_aovs);

  /// Draws the whole tile for the pass that is set.
  void draw();
  /// Replaces the hits in the pass's band by the surfaces behind them.
  void peel(gpu::Pass pass);

  /// Screen z, with the top row first.
  Image<double> read_depth_buffer() const;
  void bind_depth_buffer() const { depth_.bind(gpu::UNIT_DEPTH); }

 private:
  void draw_rows(glm::ivec2 rows);

  GpuScene& gpu_scene_;
  const TileTask& task_;
  const gl::Texture& hits_;
  const gl::Program& program_;
  gl::Texture depth_, peeled_;
  gl::Object framebuffer_, no_attributes_;
};

}  // namespace rayster
