#include "rayster/api/match_checks.hpp"

#include "rayster/base/error.hpp"
#include "rayster/image/samples.hpp"

namespace rayster {

namespace {

void validate_depth_map(const DepthMap& depth) {
  const glm::ivec2 size = checked_size(depth.values.size.x, depth.values.size.y, depth.name);
  if (depth.values.pixels.size() != static_cast<std::size_t>(size.x) * size.y) {
    throw input_error("{}: {} values do not fill {} by {} pixels", depth.name,
                      depth.values.pixels.size(), size.x, size.y);
  }
  const int bits = depth.type.bits;
  if (is_integer(depth.type) ? bits < 1 || bits > 64 : bits != 16 && bits != 32 && bits != 64) {
    throw input_error("{}: there is no number type {}", depth.name, type_name(depth.type));
  }
  if (!(depth.scale >= 1e-12 && depth.scale <= 1e12)) {
    throw input_error("{}: its scale is {}, not from 1e-12 to 1e12", depth.name, depth.scale);
  }
}

void validate_match_settings(const MatchSettings& settings) {
  if (const double value = settings.tolerance.value_or(0); !(value >= 0 && value <= 0.5)) {
    throw input_error("`tolerance` is {}, not from 0 to 0.5", value);
  }
  if (const int bits = settings.subpixel_bits.value_or(8); bits < 1 || bits > 16) {
    throw input_error("`subpixel_bits` is {}, not from 1 to 16", bits);
  }
  if (!(settings.outliers >= 0 && settings.outliers <= 0.9)) {
    throw input_error("`outliers` is {}, not from 0 to 0.9", settings.outliers);
  }
}

}  // namespace

SettledView settle_diagnosis(const Scene& scene, const SceneCamera& camera, const DepthMap& depth,
                             const MatchSettings& settings) {
  validate_depth_map(depth);
  validate_match_settings(settings);
  const glm::ivec2 size = depth.values.size;
  RenderSettings render = settings.render;
  render.view = View::raytrace;
  render.keep_unfinished = false;
  SettledView view = settle_view(scene, camera, render, size);
  view.settings.depth_mode = DepthMode::reversed;  // the one that is given describes the map
  if (const glm::ivec2 own = view.settings.size; own != size) {
    throw input_error(
        "{}: the image is {}x{} and the camera's is {}x{}; {}", depth.name, size.x, size.y, own.x,
        own.y,
        size == glm::ivec2(own.y, own.x)
            ? "it may be transposed: rows come first, as in (height, width)"
            : fmt::format("if it shows the same view, pass `size={}x{}`", size.x, size.y));
  }
  return view;
}

}  // namespace rayster
