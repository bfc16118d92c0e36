#include "rayster/diagnose/causes/picture.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace rayster::diagnosis {

namespace {

// The tangents of half the field of view, or half the size of an orthographic view.
glm::dvec2 half_view(const CameraModel& camera) {
  return glm::dvec2(camera.size()) / 2.0 / camera.focal_length();
}

glm::dvec2 degrees_of(glm::dvec2 half) {
  return glm::degrees(2.0 * glm::atan(half));
}

// The shift of a picture whose principal point was left at the image's centre.
glm::dvec2 to_center(const CameraModel& camera) {
  return glm::dvec2(camera.size()) / 2.0 - camera.principal_point();
}

struct Confusion {
  glm::dvec2 zoom;
  const char* words;
};

std::vector<Confusion> usual_confusions(const CameraModel& camera) {
  const glm::dvec2 half = half_view(camera), size = camera.size();
  std::vector<Confusion> confusions{
      {glm::dvec2(half.x / half.y), "The vertical one was used as the horizontal one"},
      {glm::dvec2(half.y / half.x), "The horizontal one was used as the vertical one"},
      {{size.x / size.y, 1}, "The aspect ratio was taken to be 1"},
      {{size.x * size.x / (size.y * size.y), 1}, "The aspect ratio is upside down"}};
  if (!camera.is_perspective()) {
    confusions.push_back({glm::dvec2(0.5), "The whole size was used as the half size"});
    confusions.push_back({glm::dvec2(2), "The half size was used as the whole size"});
    return confusions;
  }
  const double angle = 2 * std::atan(half.y);
  for (const auto& [used, words] :
       {std::pair(glm::degrees(angle), "Degrees were given where radians are expected"),
        std::pair(2 * angle, "The whole angle was used as the half angle"),
        std::pair(angle / 2, "The half angle was used as the whole angle")}) {
    confusions.push_back({glm::dvec2(half.y / std::abs(std::tan(used / 2))), words});
  }
  return confusions;
}

// Whether `offset` is a sample's, from the pixel's centre, in the standard patterns of Direct3D and
// Vulkan for 2, 4 or 8 samples. OpenGL's drivers use them too, either way up.
bool is_multisample_position(glm::dvec2 offset) {
  constexpr std::array<glm::dvec2, 10> sixteenths{
      {{2, 6}, {6, 2}, {4, 4}, {1, 3}, {5, 1}, {3, 5}, {5, 5}, {7, 1}, {3, 7}, {7, 7}}};
  return std::ranges::count(sixteenths, 16.0 * glm::abs(offset)) > 0;
}

Cause offset_cause(glm::dvec2 offset, const CameraModel& camera) {
  const glm::dvec2 shown = glm::round(offset * 1000.0) / 1000.0 + 0.0;
  std::string detail =
      fmt::format("The picture is shifted by ({:g}, {:g}) pixels, x to the right and y down. ",
                  shown.x, shown.y);
  if (is_multisample_position(offset)) {
    detail +=
        "That is a standard multisample position: the depth is that of one sample of several, as "
        "in pyrender under EGL and in VTK. Turn multisampling off.";
    return {"pixel-offset", detail, {{"dx", offset.x}, {"dy", offset.y}}};
  }
  detail += fmt::format("Move that renderer's principal point by ({:g}, {:g})", 0.0 - shown.x,
                        0.0 - shown.y);
  const glm::dvec2 size = glm::abs(offset);
  if (size == glm::dvec2(0.5)) {
    detail += offset.x == offset.y
                  ? ": one side puts the first pixel's centre at 0 and the other at 0.5"
                  : ": one side puts the first pixel's centre at 0 and the other at 0.5, with "
                    "rows counted from the bottom";
    if (std::holds_alternative<Intrinsics>(camera.source().lens)) {
      detail += " (see the camera's pixel_center)";
    }
  } else if (glm::distance(offset, to_center(camera)) < 0.02) {
    detail += ": it is at the image's centre, and the camera's is not";
  }
  return {"pixel-offset", detail + ".", {{"dx", offset.x}, {"dy", offset.y}}};
}

Cause view_cause(glm::dvec2 zoom, const CameraModel& camera) {
  const glm::dvec2 half = half_view(camera);
  const bool angles = camera.is_perspective();
  const glm::dvec2 ours = angles ? degrees_of(half) : 2.0 * half;
  const glm::dvec2 theirs = angles ? degrees_of(half / zoom) : 2.0 * half / zoom;
  std::string detail =
      fmt::format("The field of view is {:.5g} {} wide and {:.5g} high, not {:.5g} and {:.5g}. ",
                  theirs.x, angles ? "degrees" : "units", theirs.y, ours.x, ours.y);
  const std::vector<Confusion> confusions = usual_confusions(camera);
  if (const auto confusion = std::ranges::find(confusions, zoom, &Confusion::zoom);
      confusion != confusions.end()) {
    detail += fmt::format("{}. ", confusion->words);
  } else if (zoom.x != zoom.y) {
    detail += "Its aspect ratio is wrong. ";
  }
  const glm::dvec2 focal = camera.focal_length();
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

Warp rounded(const Warp& warp, const CameraModel& camera, double slack) {
  Warp result = warp;
  for (int axis = 0; axis < 2; ++axis) {
    for (const double steps : {2, 8, 20, 16}) {
      const double offset = std::round(warp.offset[axis] * steps) / steps + 0.0;
      if (std::abs(offset - warp.offset[axis]) > 2 * slack / steps) continue;
      result.offset[axis] = offset;
      break;
    }
  }
  if (warp.offset != glm::dvec2(0) && glm::length(to_center(camera)) > 0.6 &&
      glm::distance(warp.offset, to_center(camera)) < slack) {
    result.offset = to_center(camera);
  }

  std::vector<glm::dvec2> zooms{glm::dvec2(1)};
  for (const Confusion& confusion : usual_confusions(camera)) zooms.push_back(confusion.zoom);
  const glm::dvec2 half = half_view(camera);
  if (camera.is_perspective()) {
    const glm::dvec2 degrees = glm::round(degrees_of(half / warp.zoom));
    const glm::dvec2 whole = half / glm::tan(glm::radians(degrees) / 2.0);
    zooms.insert(zooms.end(), {glm::dvec2(whole.y), glm::dvec2(whole.x)});
  }
  zooms.insert(zooms.end(), {glm::dvec2(std::round(warp.zoom.y * 100) / 100),
                             glm::dvec2(warp.zoom.y),
                             {warp.zoom.x, 1},
                             {1, warp.zoom.y}});
  const auto zoom = std::ranges::find_if(zooms, [&](glm::dvec2 round) {
    return distance_between({.zoom = round}, {.zoom = warp.zoom}, camera.size()) <= slack;
  });
  if (zoom != zooms.end()) result.zoom = *zoom;
  return result;
}

bool is_usual_shift(glm::dvec2 offset, const CameraModel& camera) {
  return std::min(std::abs(offset.x), std::abs(offset.y)) < 0.1 ||
         2.0 * offset == glm::round(2.0 * offset) || is_multisample_position(offset) ||
         glm::distance(offset, to_center(camera)) < 0.25;
}

std::vector<Cause> picture_causes(const Hypothesis& hypothesis, const CameraModel& meant) {
  const glm::bvec2 flip = hypothesis.flip;
  const Warp& warp = hypothesis.warp;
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
  if (warp.offset != glm::dvec2(0)) causes.push_back(offset_cause(warp.offset, meant));
  if (warp.zoom != glm::dvec2(1)) causes.push_back(view_cause(warp.zoom, meant));
  if (hypothesis.ignores_distortion) {
    causes.push_back({"distortion-ignored",
                      "The image is a pinhole's, though the camera has lens distortion. Distort "
                      "it, or compare with `ignore_distortion`."});
  }
  return causes;
}

}  // namespace rayster::diagnosis
