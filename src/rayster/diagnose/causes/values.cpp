#include "rayster/diagnose/causes/values.hpp"

#include <fmt/format.h>

#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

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

// The numbers that `fitted` may stand for, from the `usual` ones to itself.
std::vector<double> roundings(double fitted, std::vector<double> usual) {
  for (const auto& known : known_scales) usual.push_back(std::copysign(known.first, fitted));
  for (int digits = 1; digits <= 6; ++digits) usual.push_back(to_digits(fitted, digits));
  std::vector<double> result;
  for (const double value : usual) {
    if (is_close(value, fitted, 0.02) && std::ranges::count(result, value) == 0) {
      result.push_back(value);
    }
  }
  result.push_back(fitted);
  return result;
}

Cause scale_cause(double gain, const DepthFile& file, const CameraModel& camera) {
  const double scale = gain / file.unit();
  std::string detail = fmt::format("The values are {:.6g} times what they should be", scale);
  if (file.unit() != 1) {
    detail = fmt::format("The file has {:.6g} steps in a unit, not {:.6g}", gain, file.unit());
  }
  const auto* known =
      std::ranges::find(known_scales, scale, &std::pair<double, const char*>::first);
  if (is_close(gain * camera.planes().y, file.full_scale(), 1e-4)) {
    detail += ": they are fractions of the distance to the far plane";
  } else if (gain < 0) {
    detail += ": they are view-space z, which is negative in front of an OpenGL camera";
  } else if (known != known_scales.end() && file.unit() == 1) {
    detail += fmt::format(", {}", known->second);
  }
  detail += fmt::format(". Divide them by {:.6g}", scale);
  if (gain > 0) detail += fmt::format(", or pass `depth_scale={:.8g}`", gain);
  return {"scale", detail + ".", {{"scale", scale}}};
}

Cause ray_distance_cause(const CameraModel& camera) {
  return {"ray-distance",
          fmt::format("The values are distances from the eye, not along the camera's axis: {:.3g}% "
                      "too large in the top left corner. Divide each by sqrt(1 + ((x - cx) / fx)^2 "
                      "+ ((y - cy) / fy)^2).",
                      100 * (camera.ray_through({0, 0}).stretch - 1))};
}

Cause normalized_cause(const Encoding& encoding, const DepthFile& file) {
  const double white = file.full_scale(), at_zero = -encoding.bias / encoding.gain;
  const std::string formula =
      fmt::format("Depth is {:.6g} {} {:.6g} * value.", at_zero, encoding.gain < 0 ? '-' : '+',
                  std::abs(1 / encoding.gain));
  const bool is_picture = file.range().x >= 0 && file.range().y <= 1.001 * white;
  return {"normalized",
          is_picture
              ? fmt::format("The values are stretched from 0 at a depth of {:.5g} to {:g} at "
                            "{:.5g}, as by min-max normalisation or a mist pass. {} Save the "
                            "depth itself.",
                            at_zero, white, at_zero + white / encoding.gain, formula)
              : "The values have an offset as well as a scale. " + formula,
          {{"scale", encoding.gain}, {"offset", encoding.bias}}};
}

Cause inverse_depth_cause(const Encoding& encoding, const DepthFile& file) {
  std::string detail = fmt::format("The values are {:.6g} / depth", encoding.gain);
  if (encoding.bias != 0) {
    detail += fmt::format(" {} {:.6g}, as a normalised disparity is. Take that off, then",
                          encoding.bias < 0 ? '-' : '+', std::abs(encoding.bias));
  } else {
    const bool plain = encoding.gain == 1 || encoding.gain == file.unit();
    detail += plain ? ". For depth," : ", as a disparity is fx * baseline / depth. For depth,";
  }
  return {"inverse-depth",
          detail + fmt::format(" divide {:.6g} by each.", encoding.gain),
          {{"scale", encoding.gain}, {"offset", encoding.bias}}};
}

Cause log_depth_cause(const Encoding& encoding, const DepthFile& file) {
  const double gain = encoding.gain, shift = encoding.shift;
  const double bias = std::abs(encoding.bias) < 1e-4 * std::abs(gain) ? 0 : encoding.bias;
  std::string detail = "The values are a logarithm of depth";
  if (shift == 1 && bias == 0 && file.range().y <= file.full_scale()) {
    detail = fmt::format(
        "The values are a logarithmic depth buffer's, log(1 + depth) / log(1 + far) "
        "with far = {:.4g}",
        std::expm1(file.full_scale() / gain));
  }
  const std::string value = bias == 0 ? "value" : fmt::format("(value {:+.6g})", -bias);
  detail += fmt::format(". Depth is exp({} / {:.6g}){}.", value, gain,
                        shift == 0 ? "" : fmt::format(" - {:.4g}", shift));
  return {"log-depth", detail, {{"scale", gain}, {"offset", bias}}};
}

Cause gamma_cause(const Encoding& encoding) {
  const bool power = encoding.transfer == Encoding::Transfer::power;
  const bool encoded = encoding.transfer == Encoding::Transfer::srgb;
  const double gamma = power ? 1 / encoding.exponent : (encoded ? 2.2 : 1 / 2.2);
  const std::string curve = power ? fmt::format("a gamma of {:.3g}", gamma)
                                  : (encoded ? "the sRGB curve" : "the inverse of the sRGB curve");
  std::string detail = fmt::format("The values went through {}, as a picture's do. ", curve);
  if (encoding.curve == Encoding::Curve::linear) {
    detail += fmt::format("Before it they ran from 0 at a depth of {:.5g} to 1 at {:.5g}. ",
                          -encoding.bias / encoding.gain, (1 - encoding.bias) / encoding.gain);
  }
  return {"srgb",
          detail + "Save raw floats, with no view transform or colour management.",
          {{"gamma", gamma}}};
}

std::vector<NamedEncoding> name_proportional(Encoding encoding, const DepthFile& file,
                                             const CameraModel& camera) {
  std::vector<NamedEncoding> names;
  const double to_far = file.full_scale() / camera.planes().y;
  for (const double gain : roundings(encoding.gain, {file.unit(), -file.unit(), to_far})) {
    // Less is within what a depth buffer is allowed, and no mistake.
    encoding.gain = is_close(gain, file.unit(), 1e-4) ? file.unit() : gain;
    names.push_back({encoding});
    if (encoding.gain != file.unit()) names.back().causes = {scale_cause(gain, file, camera)};
  }
  return names;
}

// The camera's own planes make this a scale in all but name.
NamedEncoding near_to_far(Encoding encoding, const DepthFile& file, glm::dvec2 planes) {
  const double span = planes.y - planes.x, white = file.full_scale();
  encoding.gain = white / span;
  encoding.bias = -planes.x * white / span;
  const std::string detail = fmt::format(
      "The values run linearly from 0 at the near plane to {0:.6g} at the far one. Depth is "
      "{1:.6g} + {2:.6g} * value / {0:.6g}.",
      white, planes.x, span);
  return {encoding, {{"scale", detail, {{"scale", encoding.gain / file.unit()}}}}};
}

std::vector<NamedEncoding> name_curve(Encoding fitted, const DepthFile& file,
                                      const CameraModel& camera) {
  if (fitted.transfer == Encoding::Transfer::reciprocal) {
    return {{fitted, {relinearized_cause(fitted, file, camera)}}};
  }
  if (fitted.curve == Encoding::Curve::logarithm)
    return {{fitted, {log_depth_cause(fitted, file)}}};
  if (fitted.is_proportional()) return name_proportional(fitted, file, camera);
  std::vector<NamedEncoding> names = name_depth_buffer(fitted, file, camera);
  if (fitted.curve == Encoding::Curve::ndc_z) return names;
  if (fitted.curve == Encoding::Curve::reciprocal) {
    for (const double gain :
         fitted.bias == 0 ? roundings(fitted.gain, {}) : std::vector{fitted.gain}) {
      fitted.gain = gain;
      names.push_back({fitted, {inverse_depth_cause(fitted, file)}});
    }
  } else if (fitted.has_gamma()) {
    return {{fitted}};  // only normalised numbers get a gamma, so that goes without saying
  } else {
    if (camera.is_perspective() && std::isfinite(camera.planes().y)) {
      const NamedEncoding own = near_to_far(fitted, file, camera.planes());
      names.push_back(own);
      // A renderer's own small bias can make the fit score higher than the planes do.
      if (is_close(fitted.gain, own.encoding.gain, 1e-4) &&
          is_close(fitted.bias, own.encoding.bias, 1e-2)) {
        names.push_back({fitted, own.causes});
      }
    }
    names.push_back({fitted, {normalized_cause(fitted, file)}});
  }
  return names;
}

}  // namespace

std::vector<NamedEncoding> name_encoding(const Encoding& fitted, const DepthFile& file,
                                         const CameraModel& camera) {
  std::vector<NamedEncoding> names = name_curve(fitted, file, camera);
  for (NamedEncoding& name : names) {
    if (fitted.radial) name.causes.insert(name.causes.begin(), ray_distance_cause(camera));
    if (fitted.has_gamma()) name.causes.push_back(gamma_cause(name.encoding));
  }
  return names;
}

}  // namespace rayster::diagnosis
