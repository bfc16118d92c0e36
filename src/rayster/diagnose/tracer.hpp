// How the diagnosis gets its rays traced, so that it needs no OpenGL of its own.
#pragma once

#include <functional>

#include <rayster/renderer.hpp>

#include "rayster/diagnose/camera_model.hpp"

namespace rayster::diagnosis {

/// Whether a triangle is not drawn. It is given the NDC at which that is met.
using LeftOut = std::function<bool(TriangleId, glm::dvec2)>;

/// The depth map that one camera should give.
struct Reference {
  const SceneData* scene = nullptr;
  CameraModel camera;
  Image<float> depth;
  Image<TriangleId> triangles;
  bool cull = false;  ///< as RenderSettings::cull
  LeftOut is_left_out;
};

struct Tracer {
  /// Traces every pixel's centre.
  std::function<Reference(const CameraModel&)> render;
  /// As Renderer::cast_rays. Only `t` and `normal` are read.
  std::function<std::vector<Hit>(std::span<const Ray>)> cast;
};

}  // namespace rayster::diagnosis
