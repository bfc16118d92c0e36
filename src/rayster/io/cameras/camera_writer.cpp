#include "rayster/io/cameras/camera_writer.hpp"

#include <array>
#include <cmath>
#include <iterator>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

namespace rayster {

namespace {

// fmt prints the fewest digits that read back as the same double, so nothing here rounds.

std::string json_string(const std::string& text) {
  std::string out = "\"";
  for (const unsigned char letter : text) {
    if (letter < 0x20 || letter == 0x7f || letter == '"' || letter == '\\') {
      fmt::format_to(std::back_inserter(out), "\\u{:04x}", letter);
    } else {
      out += static_cast<char>(letter);
    }
  }
  return out + '"';
}

std::string matrix_text(const glm::dmat4& matrix) {
  std::vector<std::string> rows;
  for (int i = 0; i < 4; ++i) {
    const glm::dvec4 row = glm::transpose(matrix)[i] + 0.0;  // which turns -0 into 0
    rows.push_back(fmt::format("    [{}, {}, {}, {}]", row.x, row.y, row.z, row.w));
  }
  return fmt::format("{{\"rows\": [\n{}\n  ]}}", fmt::join(rows, ",\n"));
}

// There and back through degrees may miss by a bit, and 30 would be saved as 29.999999999999996.
double degrees_that_read_back(double radians) {
  const double degrees = glm::degrees(radians);
  for (const double near_by : {std::round(degrees * 1e9) / 1e9, degrees, std::nextafter(degrees, 0),
                               std::nextafter(degrees, 360)}) {
    if (glm::radians(near_by) == radians) return near_by;
  }
  return degrees;
}

template <typename Kind>
std::string planes_text(const Kind& lens) {
  if (std::isinf(lens.z_far)) return fmt::format(R"("near": {})", lens.z_near);
  return fmt::format(R"("near": {}, "far": {})", lens.z_near, lens.z_far);
}

template <typename Kind>
std::string sides_text(const char* type, const Kind& lens) {
  return fmt::format(R"("type": "{}", "left": {}, "right": {}, "bottom": {}, "top": {}, {})", type,
                     lens.left, lens.right, lens.bottom, lens.top, planes_text(lens));
}

std::string lens_text(const Perspective& lens) {
  return fmt::format(R"("type": "perspective", "fov_{}": {}, {})", lens.horizontal ? 'x' : 'y',
                     degrees_that_read_back(lens.fov), planes_text(lens));
}

std::string lens_text(const Frustum& lens) {
  return sides_text("frustum", lens);
}

std::string lens_text(const Orthographic& lens) {
  return sides_text("orthographic", lens);
}

std::string lens_text(const OrthographicHeight& lens) {
  return fmt::format(R"("type": "orthographic", "height": {}, {})", lens.height, planes_text(lens));
}

std::string lens_text(const Intrinsics& lens) {
  return fmt::format(R"("type": "intrinsics", "width": {}, "height": {}, "pixel_center": {},
    "fx": {}, "fy": {}, "cx": {}, "cy": {}, "skew": {},
    {})",
                     lens.width, lens.height, lens.pixel_center, lens.fx, lens.fy, lens.cx, lens.cy,
                     lens.skew + 0.0, planes_text(lens));
}

std::string lens_text(const ClipMatrix& lens) {
  const glm::dvec2 depth = ndc_depth_range(lens.clip_depth);
  return fmt::format(
      R"("type": "matrix", "clip_depth": [{}, {}], "clip_y": "{}", "clip_from_view": {})", depth.x,
      depth.y, lens.clip_y == ClipY::up ? "up" : "down", matrix_text(lens.clip_from_view));
}

std::string distortion_text(const Distortion& distortion) {
  const std::array<double, 8>& all = distortion.coefficients;
  const bool fisheye = distortion.model == DistortionModel::fisheye;
  const bool rational = all[5] != 0 || all[6] != 0 || all[7] != 0;
  const int count = fisheye ? 4 : rational ? 8 : 5;
  return fmt::format(R"("distortion_model": "{}", "distortion": [{}])",
                     fisheye ? "fisheye" : "opencv",
                     fmt::join(all.begin(), all.begin() + count, ", "));
}

// The same view in pixels of an image of `size`, if it is a pinhole's.
Lens as_intrinsics(const Lens& lens, glm::ivec2 size) {
  const glm::dvec2 pixels = size;
  if (const auto* given = std::get_if<Intrinsics>(&lens)) {
    if (glm::ivec2(given->width, given->height) == size) {  // then it keeps its digits
      Intrinsics same = *given;
      same.cx -= same.pixel_center;
      same.cy -= same.pixel_center;
      same.pixel_center = 0;
      return same;
    }
  }
  const std::optional<ViewVolume> volume = make_projection(lens, pixels.x / pixels.y).volume;
  if (!volume || !volume->perspective) return lens;
  const glm::dvec2 focal = pixels / (volume->high - volume->low);
  if (focal.x < 0 || focal.y < 0) return lens;
  return Intrinsics{.fx = focal.x,
                    .fy = focal.y,
                    .cx = pixels.x * (volume->low.x / (volume->low.x - volume->high.x)) - 0.5,
                    .cy = pixels.y * (volume->high.y / (volume->high.y - volume->low.y)) - 0.5,
                    .width = size.x,
                    .height = size.y,
                    .z_near = volume->z_near,
                    .z_far = volume->z_far,
                    .skew = -volume->shear * focal.x};
}

}  // namespace

std::string encode_camera(const SceneCamera& camera, CameraForm form) {
  const bool calibrated = form == CameraForm::calibrated;
  const Lens lens = calibrated && camera.image_size ? as_intrinsics(camera.lens, *camera.image_size)
                                                    : camera.lens;
  Axes axes = calibrated ? Axes::opencv : Axes::opengl;
  if (const auto* matrix = std::get_if<ClipMatrix>(&lens)) axes = matrix->axes;
  constexpr std::array axes_names{"opengl", "opencv", "direct3d"};

  std::vector<std::string> members;
  if (!camera.name.empty()) members.push_back(R"("name": )" + json_string(camera.name));
  if (const std::optional<glm::ivec2>& size = camera.image_size) {
    members.push_back(fmt::format(R"("image": {{"width": {}, "height": {}}})", size->x, size->y));
  }
  members.push_back(fmt::format(R"("axes": "{}")", axes_names.at(static_cast<std::size_t>(axes))));
  members.push_back(R"("world_from_view": )" + matrix_text(world_from_view(camera.pose, axes)));
  std::string projection = std::visit([](const auto& kind) { return lens_text(kind); }, lens);
  if (camera.distortion) projection += ",\n    " + distortion_text(*camera.distortion);
  members.push_back(fmt::format(R"("projection": {{{}}})", projection));
  if (camera.aperture > 0) members.push_back(fmt::format(R"("aperture": {})", camera.aperture));
  if (camera.focus_distance > 0) {
    members.push_back(fmt::format(R"("focus_distance": {})", camera.focus_distance));
  }
  return fmt::format("{{\n  {}\n}}\n", fmt::join(members, ",\n  "));
}

std::string encode_cameras(const std::vector<SceneCamera>& cameras, CameraForm form) {
  std::vector<std::string> objects;
  for (const SceneCamera& camera : cameras) {
    objects.emplace_back(encode_camera(camera, form)).pop_back();  // its line end
  }
  return fmt::format("[{}]\n", fmt::join(objects, ", "));
}

}  // namespace rayster
