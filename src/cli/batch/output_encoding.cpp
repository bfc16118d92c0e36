#include "cli/batch/output_encoding.hpp"

#include <cmath>
#include <utility>

#include <glm/common.hpp>
#include <glm/ext/vector_uint3_sized.hpp>
#include <glm/gtc/color_space.hpp>

#include "cli/batch/image_file.hpp"
#include "rayster/base/error.hpp"

namespace rayster::cli {

namespace {

constexpr int png_largest = 65'535;

// 0 means that nothing was hit, so a depth must not round to it any more than overflow.
void require_depth_fits_png(const Image<float>& depth, double scale, const Path& file) {
  double least = HUGE_VAL, most = -HUGE_VAL;
  std::size_t unfit = 0;
  for (const double value : depth.pixels) {
    if (value == 0) continue;
    least = std::min(least, value);
    most = std::max(most, value);
    if (!(value * scale >= 0.5 && value * scale < png_largest + 0.5)) ++unfit;
  }
  if (unfit == 0) return;

  std::string advice = "write .exr, .pfm or .npy";
  if (least > 0) {
    const double decade = std::pow(10, std::floor(std::log10(png_largest / most)));
    const double fitting = decade * std::floor(png_largest / most / decade);
    if (least * fitting >= 0.5) {
      advice = fmt::format("use --depth-scale {:g}, or {}", fitting, advice);
    }
  }
  throw input_error(
      "{}: the depth of {} pixels does not fit a 16-bit PNG: it runs from {:g} to {:g}, and "
      "--depth-scale {:g} holds {:g} to {:g}; {}",
      file.string(), unfit, least, most, scale, 1 / scale, png_largest / scale, advice);
}

template <typename Index>
void require_ids_fit(const Image<Index>& ids, std::int64_t limit, const Path& file) {
  if (const std::int64_t most = std::ranges::max(ids.pixels); most > limit) {
    throw input_error("{}: id {} does not fit this format, which holds up to {}; write .npy",
                      file.string(), most, limit);
  }
}

glm::u16vec3 normal_in_png(glm::dvec3 normal) {
  if (normal == glm::dvec3(0)) return glm::u16vec3(0);
  return glm::round(glm::clamp(0.5 * normal + 0.5, 0.0, 1.0) * double{png_largest});
}

glm::u8vec3 color_in_png(glm::vec3 color) {
  return glm::round(255.0F * glm::convertLinearToSRGB(color, 2.4F));
}

PendingFile tone_mapped_file(const Path& path, Image<Rgba8> picture, bool with_alpha) {
  return {path, [=, pixels = std::move(picture)](std::ostream& out) {
            write_png(out, pixels, with_alpha);
          }};
}

PendingFile radiance_file(const Path& path, Image<glm::vec4> radiance, bool with_alpha) {
  return file_of(path, std::move(radiance), "RGBA", [=](const Image<glm::vec4>& image) {
    if (with_alpha) return Samples(image);
    return Samples(image, [](glm::vec4 pixel) { return glm::vec3(pixel); });
  });
}

PendingFile depth_file(const Path& path, Image<float> depth, double png_scale) {
  // Z is the usual name of the channel in an EXR, but OpenCV 4.6 reads such a file as zeros.
  return file_of(path, std::move(depth), "Y", [=](const Image<float>& image) {
    if (!names_png(path)) return Samples(image);
    require_depth_fits_png(image, png_scale, path);
    return Samples(image, [=](double value) {
      return static_cast<std::uint16_t>(std::round(value * png_scale));
    });
  });
}

PendingFile id_file(const Path& path, Image<std::uint32_t> ids) {
  return file_of(path, std::move(ids), "Y", [=](const Image<std::uint32_t>& image) {
    if (ending_of(path) == ".npy") return Samples(image);
    if (names_png(path)) {
      require_ids_fit(image, png_largest, path);
      return Samples(image, [](std::uint32_t id) { return static_cast<std::uint16_t>(id); });
    }
    // EXR has integers too, but many readers take them for fractions of 2^32.
    require_ids_fit(image, 1 << 24, path);  // floats skip numbers above
    return Samples(image, [](std::uint32_t id) { return static_cast<float>(id); });
  });
}

PendingFile normal_file(const Path& path, Image<glm::vec3> normals) {
  return file_of(path, std::move(normals), "RGB", [=](const Image<glm::vec3>& image) {
    return names_png(path) ? Samples(image, normal_in_png) : Samples(image);
  });
}

PendingFile position_file(const Path& path, Image<glm::vec3> positions) {
  return file_of(path, std::move(positions), "RGB",
                 [](const Image<glm::vec3>& image) { return Samples(image); });
}

PendingFile albedo_file(const Path& path, Image<glm::vec3> albedo) {
  return file_of(path, std::move(albedo), "RGB", [=](const Image<glm::vec3>& image) {
    return names_png(path) ? Samples(image, color_in_png) : Samples(image);
  });
}

PendingFile triangle_file(const Path& path, Image<std::int32_t> triangles) {
  return file_of(path, std::move(triangles), "Y", [=](const Image<std::int32_t>& image) {
    if (ending_of(path) == ".npy") return Samples(image);
    require_ids_fit(image, 1 << 24, path);
    return Samples(image, [](std::int32_t index) { return static_cast<float>(index); });
  });
}

}  // namespace

PendingFile file_for(Output output, const Path& path, Frame& frame,
                     const EncodingOptions& options) {
  switch (output) {
    case Output::color:
      return tone_mapped_file(path, std::move(frame.color), options.with_alpha);
    case Output::radiance:
      return radiance_file(path, std::move(frame.radiance), options.with_alpha);
    case Output::depth:
      return depth_file(path, std::move(frame.depth), options.depth_scale);
    case Output::distance:
      return depth_file(path, std::move(frame.distance), options.depth_scale);
    case Output::position:
      return position_file(path, std::move(frame.position));
    case Output::normal:
      return normal_file(path, std::move(frame.normal));
    case Output::camera_normal:
      return normal_file(path, std::move(frame.camera_normal));
    case Output::albedo:
      return albedo_file(path, std::move(frame.albedo));
    case Output::id:
      return id_file(path, std::move(frame.id));
    case Output::triangle:
      return triangle_file(path, std::move(frame.triangle));
    case Output::barycentric:
      return pairs_file(path, std::move(frame.barycentric));
  }
  throw std::logic_error("no such output");
}

}  // namespace rayster::cli
