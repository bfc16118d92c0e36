#include "rayster/io/cameras/camera_writer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <span>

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

// Without a plane that is left to the scene. Each comes after a comma.
template <typename Kind>
std::string planes_text(const Kind& lens, bool from_scene) {
  constexpr bool box =
      std::is_same_v<Kind, Orthographic> || std::is_same_v<Kind, OrthographicHeight>;
  std::string text;
  if (!from_scene || box || std::is_same_v<Kind, Frustum>) {
    text = fmt::format(R"(, "near": {})", lens.z_near);
  }
  if (std::isinf(lens.z_far) || (from_scene && box)) return text;
  return text + fmt::format(R"(, "far": {})", lens.z_far);
}

std::string planes_text(const ClipMatrix& /*lens*/, bool /*from_scene*/) {
  return "";
}

template <typename Kind>
std::string sides_text(const char* type, const Kind& lens) {
  return fmt::format(R"("type": "{}", "left": {}, "right": {}, "bottom": {}, "top": {})", type,
                     lens.left, lens.right, lens.bottom, lens.top);
}

std::string lens_text(const Perspective& lens) {
  return fmt::format(R"("type": "perspective", "fov_{}": {})", lens.horizontal ? 'x' : 'y',
                     degrees_that_read_back(lens.fov));
}

std::string lens_text(const Frustum& lens) {
  return sides_text("frustum", lens);
}

std::string lens_text(const Orthographic& lens) {
  return sides_text("orthographic", lens);
}

std::string lens_text(const OrthographicHeight& lens) {
  return fmt::format(R"("type": "orthographic", "height": {})", lens.height);
}

std::string lens_text(const Intrinsics& lens) {
  return fmt::format(R"("type": "intrinsics", "width": {}, "height": {}, "pixel_center": {},
    "fx": {}, "fy": {}, "cx": {}, "cy": {}, "skew": {})",
                     lens.width, lens.height, lens.pixel_center, lens.fx, lens.fy, lens.cx, lens.cy,
                     lens.skew + 0.0);
}

std::string lens_text(const ClipMatrix& lens) {
  const glm::dvec2 depth = ndc_depth_range(lens.clip_depth);
  return fmt::format(
      R"("type": "matrix", "clip_depth": [{}, {}], "clip_y": "{}", "clip_from_view": {})", depth.x,
      depth.y, lens.clip_y == ClipY::up ? "up" : "down", matrix_text(lens.clip_from_view));
}

std::string distortion_text(const Distortion& distortion) {
  const auto& all = distortion.coefficients;
  const DistortionNames& names = names_of(distortion.model);
  std::span listed = std::span(all).first(names.coefficients.size());
  if (distortion.model == DistortionModel::opencv) {  // the shortest of OpenCV's lists
    for (const std::size_t count : {12, 8, 5}) {
      if (std::ranges::all_of(listed.subspan(count), [](double c) { return c == 0; })) {
        listed = listed.first(count);
      }
    }
  }
  return fmt::format(R"("distortion_model": "{}", "distortion": [{}])", names.model,
                     fmt::join(listed, ", "));
}

bool shows_whole_sphere(const SceneCamera& camera) {
  const auto* lens = std::get_if<Intrinsics>(&camera.lens);
  if (!is_panorama(camera) || lens == nullptr) return false;
  const Intrinsics whole = whole_sphere({lens->width, lens->height}, lens->z_near);
  return lens->fx == whole.fx && lens->fy == whole.fy && lens->skew == 0 &&
         lens->cx - lens->pixel_center == whole.cx && lens->cy - lens->pixel_center == whole.cy;
}

// `lens` is the camera's, in the form that is asked for.
std::string projection_text(const SceneCamera& camera, const Lens& lens) {
  std::string planes = std::visit(
      [&](const auto& kind) { return planes_text(kind, camera.plane_from_scene); }, lens);
  if (shows_whole_sphere(camera)) return R"("type": "equirectangular")" + planes;
  if (std::holds_alternative<Intrinsics>(lens) && !planes.empty()) planes.replace(0, 2, ",\n    ");
  const std::string text =
      std::visit([](const auto& kind) { return lens_text(kind); }, lens) + planes;
  return camera.distortion ? text + ",\n    " + distortion_text(*camera.distortion) : text;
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
  if (camera.frame) members.push_back(fmt::format(R"("frame": {})", *camera.frame));
  if (const std::optional<glm::ivec2>& size = camera.image_size) {
    members.push_back(fmt::format(R"("image": {{"width": {}, "height": {}}})", size->x, size->y));
  }
  members.push_back(fmt::format(R"("axes": "{}")", axes_names.at(static_cast<std::size_t>(axes))));
  members.push_back(R"("world_from_view": )" + matrix_text(world_from_view(camera.pose, axes)));
  members.push_back(fmt::format(R"("projection": {{{}}})", projection_text(camera, lens)));
  if (camera.aperture > 0) members.push_back(fmt::format(R"("aperture": {})", camera.aperture));
  if (camera.focus_distance > 0) {
    members.push_back(fmt::format(R"("focus_distance": {})", camera.focus_distance));
  }
  return fmt::format("{{\n  {}\n}}\n", fmt::join(members, ",\n  "));
}

std::string camera_to_json(const SceneCamera& camera) {
  validate_camera(camera);
  return encode_camera(camera);
}

std::string encode_cameras(const std::vector<SceneCamera>& cameras, CameraForm form) {
  std::vector<std::string> objects;
  for (const SceneCamera& camera : cameras) {
    objects.emplace_back(encode_camera(camera, form)).pop_back();  // its line end
  }
  return fmt::format("[{}]\n", fmt::join(objects, ", "));
}

}  // namespace rayster
