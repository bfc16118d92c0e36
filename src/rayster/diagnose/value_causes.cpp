// Mistakes in what the numbers mean.
#include <cmath>

#include <fmt/format.h>

#include "rayster/diagnose/causes.hpp"

namespace rayster {

namespace {

double to_digits(double value, int digits) {
  if (!std::isnormal(value)) return value;
  return std::strtod(fmt::format("{:.{}e}", value, digits - 1).c_str(), nullptr);
}

bool is_close(double value, double to, double share) {
  return std::abs(value - to) <= share * std::abs(to);
}

constexpr std::array<std::pair<double, const char*>, 8> known_scales{{
    {1000, "as millimetres are for a scene in metres"},
    {100, "as centimetres are for a scene in metres"},
    {0.001, "as metres are for a scene in millimetres"},
    {0.01, "as metres are for a scene in centimetres"},
    {1 / 0.0254, "as inches are for a scene in metres"},
    {0.0254, "as metres are for a scene in inches"},
    {1 / 0.3048, "as feet are for a scene in metres"},
    {0.3048, "as metres are for a scene in feet"},
}};

// The numbers that `fitted` may stand for, starting with `usual` ones.
std::vector<double> roundings(double fitted, std::vector<double> usual) {
  for (const auto& known : known_scales) usual.push_back(std::copysign(known.first, fitted));
  for (int digits = 1; digits <= 8; ++digits) usual.push_back(to_digits(fitted, digits));
  std::vector<double> result;
  for (const double value : usual) {
    if (is_close(value, fitted, 0.02) && std::ranges::count(result, value) == 0) {
      result.push_back(value);
    }
  }
  return result;
}

// The depths of the camera's near and far plane.
glm::dvec2 planes_of(const Optics& optics) {
  const glm::dvec2 ndc = optics.ndc_at(optics.principal_point());
  return {optics.depth_at(ndc, 1), optics.depth_at(ndc, 0)};
}

Cause scale_cause(double gain, const DepthFile& file, const Optics& optics) {
  const double scale = gain / file.unit();
  std::string detail = fmt::format("The values are {:.6g} times what they should be", scale);
  if (file.unit() != 1) {
    detail = fmt::format("The file has {:.6g} steps in a unit, not {:.6g}", gain, file.unit());
  }
  const auto* known =
      std::ranges::find(known_scales, scale, &std::pair<double, const char*>::first);
  const double top = is_integer(file.image().type) ? largest_finite(file.image().type) : 1;
  if (is_close(gain * planes_of(optics).y, top, 1e-4)) {
    detail += ": they are shares of the distance to the far plane";
  } else if (gain < 0) {
    detail += ": they are view-space z, which is negative in front of an OpenGL camera";
  } else if (known != known_scales.end() && file.unit() == 1) {
    detail += fmt::format(", {}", known->second);
  }
  detail += fmt::format(". Divide them by {:.6g}", scale);
  if (gain > 0) detail += fmt::format(", or pass --depth-scale {:.8g}", gain);
  return {"scale", detail + ".", {{"scale", scale}}};
}

std::vector<Suspicion> linear_suspicions(const Encoding& fitted, const DepthFile& file,
                                         const Optics& optics) {
  std::vector<Cause> always;
  if (fitted.quantity == Quantity::ray_length) {
    const double stretch = optics.stretch_at(optics.ndc_at({0.5, 0.5}));
    always.push_back(
        {"ray-distance",
         fmt::format("The values are distances from the eye, not along the camera's axis: {:.3g}% "
                     "too large in the top left corner. Divide each by sqrt(1 + ((x - cx) / fx)^2 "
                     "+ ((y - cy) / fy)^2).",
                     100 * (stretch - 1))});
  }
  const glm::dvec2 planes = planes_of(optics);
  const double top = is_integer(file.image().type) ? largest_finite(file.image().type) : 1;
  std::vector<Suspicion> result;
  for (const double gain : roundings(fitted.gain, {file.unit(), -file.unit(), top / planes.y})) {
    result.push_back({{fitted.quantity, gain}, always});
    if (gain != file.unit()) result.back().causes.push_back(scale_cause(gain, file, optics));
  }
  if (fitted.quantity == Quantity::depth && optics.is_perspective() && std::isfinite(planes.y)) {
    const double span = planes.y - planes.x;
    const std::string detail = fmt::format(
        "The values run linearly from 0 at the near plane to {0:.6g} at the far one. Depth is "
        "{1:.6g} + {2:.6g} * value / {0:.6g}.",
        top, planes.x, span);
    result.push_back({{Quantity::depth, top / span, -planes.x * top / span},
                      {{"scale", detail, {{"scale", top / span / file.unit()}}}}});
  }
  return result;
}

// A depth buffer's values at the near and the far plane.
struct Layout {
  double at_near, at_far;
  const char* name;
};
constexpr std::array<Layout, 3> layouts{
    {{0, 1, "window depth"}, {1, 0, "reversed window depth"}, {-1, 1, "OpenGL's NDC z"}}};

// In terms of v, which runs as `layout` has it.
std::string linearization(const Layout& layout, glm::dvec2 planes, bool perspective) {
  const std::string way = layout.at_near == 0  ? "v"
                          : layout.at_far == 0 ? "(1 - v)"
                                               : "(v + 1) / 2";
  if (!perspective) return fmt::format("near + (far - near) * {}", way);
  if (std::isfinite(planes.y)) return fmt::format("near * far / (far - (far - near) * {})", way);
  return layout.at_far == 0 ? "near / v" : fmt::format("near / (1 - {})", way);
}

// `top` is the file's value for a v of 1.
Suspicion window_suspicion(const Layout& layout, double top, glm::dvec2 planes, bool own_planes,
                           const Optics& optics) {
  const glm::dvec2 ndc = optics.ndc_at(optics.principal_point());
  const glm::dvec2 z = own_planes
                           ? glm::dvec2(1, 0)
                           : glm::dvec2(optics.z_at(ndc, planes.x), optics.z_at(ndc, planes.y));
  const double gain = top * (layout.at_near - layout.at_far) / (z.x - z.y);
  Cause cause{
      "window-depth",
      fmt::format("The values are {}, from {:g} at near = {:.6g} to {:g} at far = {}{}. Depth is "
                  "{}, where v is the value{}.",
                  layout.name, layout.at_near, planes.x, layout.at_far,
                  std::isfinite(planes.y) ? fmt::format("{:.6g}", planes.y) : "infinity",
                  own_planes ? "" : ", which are not the camera's planes",
                  linearization(layout, planes, optics.is_perspective()),
                  top == 1 ? "" : fmt::format(" over {:.8g}", top)),
      {{"near", planes.x}, {"at_near", layout.at_near}, {"at_far", layout.at_far}}};
  if (std::isfinite(planes.y)) cause.numbers.emplace_back("far", planes.y);
  return {{Quantity::z, gain, top * layout.at_far - gain * z.y}, {cause}};
}

// The near and far planes that would give the fitted encoding, rounded more and more finely.
std::vector<glm::dvec2> planes_for(const Encoding& fitted, const Layout& layout, double top,
                                   const Optics& optics) {
  const glm::dvec2 ndc = optics.ndc_at(optics.principal_point());
  const glm::dvec2 z =
      (top * glm::dvec2(layout.at_near, layout.at_far) - fitted.bias) / fitted.gain;
  const glm::dvec2 planes(optics.depth_at(ndc, z.x), optics.depth_at(ndc, z.y));
  if (!(planes.x < planes.y)) return {};
  std::vector<glm::dvec2> result;
  for (const int digits : {1, 2, 3, 4, 6, 9}) {
    const double z_near =
        std::abs(planes.x) < 1e-3 * planes.y && !optics.is_perspective() && digits < 3
            ? 0
            : to_digits(planes.x, digits);
    if (optics.is_perspective()) result.emplace_back(z_near, HUGE_VAL);
    // The far plane shows far less in the values than the near one.
    for (const int far_digits : {1, 2, digits}) {
      const glm::dvec2 pair(z_near, to_digits(planes.y, far_digits));
      if (pair.x < pair.y && std::ranges::count(result, pair) == 0) result.push_back(pair);
    }
  }
  return result;
}

std::vector<Suspicion> window_suspicions(const Encoding& fitted, const DepthFile& file,
                                         const Optics& optics, bool may_fit_planes) {
  const NumberType& type = file.image().type;
  std::vector<double> tops{file.unit()};
  if (is_integer(type)) tops.insert(tops.begin(), largest_finite(type));
  if (file.has_whole_numbers()) tops.insert(tops.end(), {0x1p16 - 1, 0x1p24 - 1});

  std::vector<Suspicion> result;
  for (const double top : tops) {
    for (const Layout& layout : layouts) {
      result.push_back(window_suspicion(layout, top, planes_of(optics), true, optics));
    }
  }
  if (!may_fit_planes) return result;
  for (const Layout& layout : layouts) {
    const glm::dvec2 range = file.range() / tops[0];
    if (range.x < std::min(layout.at_near, layout.at_far) || range.y > 1) continue;
    for (const glm::dvec2 planes : planes_for(fitted, layout, tops[0], optics)) {
      result.push_back(window_suspicion(layout, tops[0], planes, false, optics));
    }
  }
  for (const Layout& layout : layouts) {
    const double top = layout.at_far == 0 ? fitted.gain : fitted.bias;
    if (!(top > 0)) continue;
    for (const double gain : roundings(top, {})) {
      result.push_back(window_suspicion(layout, gain, planes_of(optics), true, optics));
      result.back().causes.push_back(
          {"scale",
           fmt::format("The values are also multiplied by {:.6g}. Divide them by that first.",
                       gain),
           {{"scale", gain / file.unit()}}});
    }
  }
  return result;
}

// Two free numbers would fit any picture of two walls, or of one.
bool has_many_levels(const DepthFile& file) {
  std::vector<double> levels;
  for (const double value : file.image().values.pixels) {
    const auto is_same = [&](double level) { return is_close(value, level, 0x1p-20); };
    if (!file.is_blank(value) && std::ranges::none_of(levels, is_same)) levels.push_back(value);
    if (levels.size() == 8) return true;
  }
  return false;
}

}  // namespace

std::vector<Suspicion> suspicions_near(const Encoding& fitted, const DepthFile& file,
                                       const Optics& optics) {
  const bool usable = std::isnormal(fitted.gain) && std::isfinite(fitted.bias);
  if (fitted.quantity == Quantity::z) {
    return window_suspicions(fitted, file, optics, usable && has_many_levels(file));
  }
  return usable ? linear_suspicions(fitted, file, optics) : std::vector<Suspicion>();
}

}  // namespace rayster
