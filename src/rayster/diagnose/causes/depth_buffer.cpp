// The values are a depth buffer's, raw or linearised in the wrong way.
#include <fmt/format.h>

#include "rayster/diagnose/causes/values.hpp"
#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

// A depth buffer's values at the near and the far plane.
struct BufferLayout {
  double at_near, at_far;
  const char* name;
};
constexpr std::array<BufferLayout, 3> buffer_layouts{
    {{0, 1, "window depth"}, {1, 0, "reversed window depth"}, {-1, 1, "OpenGL's NDC z"}}};

// In terms of v, which runs as `layout` has it.
std::string linearization(const BufferLayout& layout, glm::dvec2 planes, bool perspective) {
  const std::string way = layout.at_near == 0  ? "v"
                          : layout.at_far == 0 ? "(1 - v)"
                                               : "(v + 1) / 2";
  if (!perspective) return fmt::format("near + (far - near) * {}", way);
  if (std::isfinite(planes.y)) return fmt::format("near * far / (far - (far - near) * {})", way);
  return layout.at_far == 0 ? "near / v" : fmt::format("near / (1 - {})", way);
}

// `white` is the file's value for a v of 1.
Cause window_cause(const BufferLayout& layout, double white, glm::dvec2 planes,
                   const CameraModel& camera) {
  Cause cause{
      "window-depth",
      fmt::format("The values are {}, from {:g} at near = {:.6g} to {:g} at far = {}{}. Depth is "
                  "{}, where v is the value{}.",
                  layout.name, layout.at_near, planes.x, layout.at_far,
                  std::isfinite(planes.y) ? fmt::format("{:.6g}", planes.y) : "infinity",
                  planes == camera.planes() ? "" : ", which are not the camera's planes",
                  linearization(layout, planes, camera.is_perspective()),
                  white == 1 ? "" : fmt::format(" over {:.8g}", white)),
      {{"near", planes.x}, {"at_near", layout.at_near}, {"at_far", layout.at_far}}};
  if (std::isfinite(planes.y)) cause.numbers.emplace_back("far", planes.y);
  return cause;
}

NamedEncoding buffer_with(Encoding encoding, const BufferLayout& layout, double white,
                          glm::dvec2 planes, const CameraModel& camera) {
  const glm::dvec2 x = camera.is_perspective() ? 1.0 / planes : planes;
  encoding.gain = white * (layout.at_near - layout.at_far) / (x.x - x.y);
  encoding.bias = white * layout.at_far - encoding.gain * x.y;
  return {encoding, {window_cause(layout, white, planes, camera)}};
}

// The planes that would give the fitted encoding, with this many digits.
std::vector<glm::dvec2> planes_for(const Encoding& fitted, const BufferLayout& layout, double white,
                                   bool perspective, int digits) {
  glm::dvec2 planes =
      (white * glm::dvec2(layout.at_near, layout.at_far) - fitted.bias) / fitted.gain;
  if (perspective) planes = {1 / planes.x, planes.y > 0 ? 1 / planes.y : HUGE_VAL};
  if (!(planes.x < planes.y) || (perspective && !(planes.x > 0))) return {};
  const bool is_zero = !perspective && digits < 3 && std::abs(planes.x) < 1e-3 * planes.y;
  const double z_near = is_zero ? 0 : to_digits(planes.x, digits);
  std::vector<glm::dvec2> result;
  if (perspective) result.emplace_back(z_near, HUGE_VAL);
  // The far plane shows far less in the values than the near one.
  for (const int far_digits : {1, 2, 3, digits}) {
    const glm::dvec2 pair(z_near, to_digits(planes.y, far_digits));
    if (pair.x < pair.y && std::ranges::count(result, pair) == 0) result.push_back(pair);
  }
  return result;
}

// Min-max normalisation makes the nearest and the farthest surface look like planes.
bool spans_all_values(const Encoding& fitted, const DepthFile& file) {
  const auto count_near = [&](double end, double other) {
    return std::ranges::count_if(file.values().pixels, [&](double value) {
      return value != end && std::abs(value - end) < 0.03 * std::abs(other - end);
    });
  };
  const double white = file.full_scale();
  return fitted.parameters == 2 && file.range().x >= 0 && count_near(0, white) > 0 &&
         count_near(white, 0) > 0 && std::ranges::count(file.values().pixels, white) > 0;
}

}  // namespace

std::vector<NamedEncoding> name_depth_buffer(const Encoding& fitted, const DepthFile& file,
                                             const CameraModel& camera) {
  const bool perspective = camera.is_perspective();
  if (fitted.curve == Encoding::Curve::ndc_z) {
    const BufferLayout& layout =
        buffer_layouts.at(fitted.gain > 0 ? 1 : (fitted.gain == -fitted.bias ? 0 : 2));
    return {{fitted, {window_cause(layout, fitted.white, camera.planes(), camera)}}};
  }
  if (fitted.radial || perspective != (fitted.curve == Encoding::Curve::reciprocal)) return {};
  const double white = fitted.has_gamma() ? 1 : file.full_scale();
  const glm::dvec2 range = file.range() / file.full_scale();
  std::vector<NamedEncoding> names;
  // Disparity is a reversed, infinite buffer too. Only a constant like a near plane's says that.
  const bool like_disparity = perspective && fitted.bias == 0;
  const bool is_stretched = spans_all_values(fitted, file);
  for (const int digits : {1, 2, 3, 4, 6, 12}) {
    if ((like_disparity && (digits > 1 || fitted.gain > 0.7 * white)) || range.y > 1.001) break;
    if (is_stretched && digits > 2) break;
    for (const BufferLayout& layout : buffer_layouts) {
      if (range.x < std::min(layout.at_near, layout.at_far)) continue;
      for (const glm::dvec2 planes : planes_for(fitted, layout, white, perspective, digits)) {
        names.push_back(buffer_with(fitted, layout, white, planes, camera));
      }
    }
  }
  for (const BufferLayout& layout : buffer_layouts) {
    const Encoding own = buffer_with(fitted, layout, 1, camera.planes(), camera).encoding;
    const double factor = fitted.gain / own.gain;
    if (!(factor > 0) || own.bias == 0 || !is_close(factor * own.bias, fitted.bias, 0.01)) continue;
    for (const int digits : {1, 3, 5}) {
      const double round = to_digits(factor, digits);
      names.push_back(buffer_with(fitted, layout, round, camera.planes(), camera));
      names.back().causes.push_back(
          {"scale",
           fmt::format("The values are also multiplied by {:.6g}. Divide them by that first.",
                       round),
           {{"scale", round / file.unit()}}});
    }
  }
  return names;
}

Cause relinearized_cause(const Encoding& fitted, const DepthFile& file, const CameraModel& camera) {
  const double gain = fitted.gain * file.unit(), bias = fitted.bias * file.unit();
  const glm::dvec2 planes = camera.planes();
  Cause cause{"window-depth", "The values are a depth buffer's that was linearised "};
  if (is_close(gain, 0.5, 1e-3) && bias > 0) {
    cause.detail += fmt::format(
        "by the formula for NDC z, with far = {:.4g}, but without first taking 2 v - 1. ",
        0.5 / bias);
  } else if (const glm::dvec2 used = 1.0 / (bias + gain / planes);
             std::isfinite(planes.y) && used.x > 0 && used.y > used.x) {
    cause.detail += fmt::format(
        "with other planes than it was drawn with: near = {:.4g} and far = {:.4g}, if it was drawn "
        "with the camera's. ",
        used.x, used.y);
  } else {
    cause.detail += "with other planes than it was drawn with, or by the wrong formula. ";
  }
  cause.detail += fmt::format(
      "Depth is {:.6g} / (1 / value {:+.6g}). From the raw buffer it is near * far / (far - (far - "
      "near) * v), with the renderer's own planes.",
      fitted.gain, -fitted.bias);
  if (std::isfinite(planes.y)) cause.numbers.emplace_back("far", planes.y);
  cause.numbers.insert(cause.numbers.end(),
                       {{"near", planes.x},
                        {"at_near", 1 / (fitted.bias + fitted.gain / planes.x)},
                        {"at_far", std::min(1 / (fitted.bias + fitted.gain / planes.y), 1e38)}});
  return cause;
}

}  // namespace rayster::diagnosis
