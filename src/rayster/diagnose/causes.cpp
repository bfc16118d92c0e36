// Mistakes in where things are in the picture. Those in the values are in value_causes.cpp.
#include "rayster/diagnose/causes.hpp"

#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/trigonometric.hpp>

#include "rayster/diagnose/align.hpp"

namespace rayster {

namespace {

// The tangents of half the field of view, or half the size of an orthographic view.
glm::dvec2 half_view(const Optics& optics) {
  return glm::dvec2(optics.size()) / 2.0 / optics.focal_length();
}

glm::dvec2 degrees_of(glm::dvec2 half) {
  return glm::degrees(2.0 * glm::atan(half));
}

struct Slip {
  glm::dvec2 zoom;
  const char* words;
};

std::vector<Slip> usual_slips(const Optics& optics) {
  const glm::dvec2 half = half_view(optics), size = optics.size();
  std::vector<Slip> slips{
      {glm::dvec2(half.x / half.y), "The vertical one was used as the horizontal one"},
      {glm::dvec2(half.y / half.x), "The horizontal one was used as the vertical one"},
      {{size.x / size.y, 1}, "The aspect ratio was taken to be 1"},
      {{size.x * size.x / (size.y * size.y), 1}, "The aspect ratio is upside down"}};
  if (!optics.is_perspective()) {
    slips.push_back({glm::dvec2(0.5), "The whole size was used as the half size"});
    slips.push_back({glm::dvec2(2), "The half size was used as the whole size"});
    return slips;
  }
  const double angle = 2 * std::atan(half.y);
  for (const auto& [used, words] :
       {std::pair(glm::degrees(angle), "Degrees were given where radians are expected"),
        std::pair(2 * angle, "The whole angle was used as the half angle"),
        std::pair(angle / 2, "The half angle was used as the whole angle")}) {
    slips.push_back({glm::dvec2(half.y / std::abs(std::tan(used / 2))), words});
  }
  return slips;
}

Cause offset_cause(glm::dvec2 offset, const Optics& optics) {
  const glm::dvec2 shown = glm::round(offset * 1000.0) / 1000.0 + 0.0;
  std::string detail = fmt::format(
      "The picture is shifted by ({:g}, {:g}) pixels, x to the right and y down. Move that "
      "renderer's principal point by ({:g}, {:g})",
      shown.x, shown.y, 0.0 - shown.x, 0.0 - shown.y);
  const glm::dvec2 size = glm::abs(offset);
  if (size == glm::dvec2(0.5)) {
    detail += offset.x == offset.y
                  ? ": one side puts the first pixel's centre at 0 and the other at 0.5"
                  : ": one side puts the first pixel's centre at 0 and the other at 0.5, with "
                    "rows counted from the bottom";
    if (std::holds_alternative<Intrinsics>(optics.source().lens)) {
      detail += " (see the camera's pixel_center)";
    }
  }
  return {"pixel-offset", detail + ".", {{"dx", offset.x}, {"dy", offset.y}}};
}

Cause view_cause(glm::dvec2 zoom, const Optics& optics) {
  const glm::dvec2 half = half_view(optics);
  const bool angles = optics.is_perspective();
  const glm::dvec2 ours = angles ? degrees_of(half) : 2.0 * half;
  const glm::dvec2 theirs = angles ? degrees_of(half / zoom) : 2.0 * half / zoom;
  std::string detail =
      fmt::format("The field of view is {:.5g} {} wide and {:.5g} high, not {:.5g} and {:.5g}. ",
                  theirs.x, angles ? "degrees" : "units", theirs.y, ours.x, ours.y);
  const std::vector<Slip> slips = usual_slips(optics);
  if (const auto slip = std::ranges::find(slips, zoom, &Slip::zoom); slip != slips.end()) {
    detail += fmt::format("{}. ", slip->words);
  } else if (zoom.x != zoom.y) {
    detail += "Its aspect ratio is wrong. ";
  }
  const glm::dvec2 focal = optics.focal_length();
  detail += angles ? fmt::format(
                         "Give that renderer fov_y = {:.6g} degrees, which is fx = {:.6g} "
                         "and fy = {:.6g} pixels.",
                         ours.y, focal.x, focal.y)
                   : fmt::format("Give that renderer a view of {:.6g} by {:.6g}.", ours.x, ours.y);
  return {"field-of-view",
          detail,
          {{angles ? "fov_x" : "width", theirs.x}, {angles ? "fov_y" : "height", theirs.y}}};
}

}  // namespace

Warp rounded(const Warp& warp, const Optics& optics, double slack) {
  Warp result = warp;
  for (int axis = 0; axis < 2; ++axis) {
    for (const double steps : {2, 20}) {
      const double offset = std::round(warp.offset[axis] * steps) / steps + 0.0;
      if (std::abs(offset - warp.offset[axis]) > 2 * slack / steps) continue;
      result.offset[axis] = offset;
      break;
    }
  }

  std::vector<glm::dvec2> zooms{glm::dvec2(1)};
  for (const Slip& slip : usual_slips(optics)) zooms.push_back(slip.zoom);
  const glm::dvec2 half = half_view(optics);
  if (optics.is_perspective()) {
    const glm::dvec2 degrees = glm::round(degrees_of(half / warp.zoom));
    const glm::dvec2 whole = half / glm::tan(glm::radians(degrees) / 2.0);
    zooms.insert(zooms.end(), {glm::dvec2(whole.y), glm::dvec2(whole.x)});
  }
  zooms.insert(zooms.end(), {glm::dvec2(std::round(warp.zoom.y * 100) / 100),
                             glm::dvec2(warp.zoom.y),
                             {warp.zoom.x, 1},
                             {1, warp.zoom.y}});
  const auto zoom = std::ranges::find_if(zooms, [&](glm::dvec2 round) {
    return distance_between({.zoom = round}, {.zoom = warp.zoom}, optics.size()) <= slack;
  });
  if (zoom != zooms.end()) result.zoom = *zoom;
  return result;
}

std::vector<Cause> causes_of(glm::bvec2 flip, const Warp& warp, const Optics& optics) {
  std::vector<Cause> causes;
  if (flip.y) {
    causes.push_back({"flipped-y",
                      "The image is upside down, as glReadPixels gives it. Reverse the rows, so "
                      "that row 0 is the top."});
  }
  if (flip.x) {
    causes.push_back({"flipped-x",
                      "The image is mirrored, as when left-handed and right-handed axes are "
                      "confused. Reverse the columns, or check the camera's axes."});
  }
  if (warp.offset != glm::dvec2(0)) causes.push_back(offset_cause(warp.offset, optics));
  if (warp.zoom != glm::dvec2(1)) causes.push_back(view_cause(warp.zoom, optics));
  return causes;
}

Cause unknown_cause(const Judgement& judgement, const DepthFile& file) {
  const std::vector<double>& values = file.image().values.pixels;
  if (std::ranges::all_of(values, [&](double value) { return file.is_blank(value); })) {
    return {"unknown", "The file holds nothing but background. Check that anything was drawn."};
  }
  const MatchReport& report = judgement.report;
  const std::size_t both = report.unexplained - judgement.only_file - judgement.only_rays;
  std::vector<std::string> parts;
  if (judgement.only_file > 0) {
    parts.push_back(fmt::format("{} covered only in the file", judgement.only_file));
  }
  if (judgement.only_rays > 0) {
    parts.push_back(fmt::format("{} covered only by the rays", judgement.only_rays));
  }
  const double worst = judgement.worst_error;
  if (both > 0) {
    parts.push_back(worst < 1 ? fmt::format("{} with a depth up to {:.3g}% off", both, 100 * worst)
                              : fmt::format("{} with another depth", both));
  }
  std::string detail =
      fmt::format("None of the usual mistakes makes the images match. Unexplained pixels: {}. ",
                  fmt::join(parts, ", "));
  if (both == report.unexplained && worst < 0.02) {
    const double decade = std::pow(10, std::floor(std::log10(worst)));
    detail += fmt::format("If that is precise enough, pass --tolerance {:.1g}. ",
                          std::ceil(worst / decade) * decade);
  } else if (judgement.on_outlines == report.unexplained) {
    detail +=
        "All lie on outlines, as when depth is anti-aliased or resized, or a rasterizer has fewer "
        "--subpixel-bits. ";
  }
  return {"unknown", detail + "The --diff picture shows where they are."};
}

}  // namespace rayster
