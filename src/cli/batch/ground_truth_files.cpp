#include "cli/batch/ground_truth_files.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <ostream>

#include "cli/batch/image_file.hpp"
#include "rayster/base/error.hpp"

namespace rayster::cli {
namespace {

// Middlebury's: a tag, the width, the height, and each pixel's two floats from the top row down.
void write_flo(std::ostream& out, const Image<glm::vec2>& flow) {
  static_assert(std::endian::native == std::endian::little);
  out << "PIEH";
  out.write(reinterpret_cast<const char*>(&flow.size), sizeof(flow.size));
  out.write(reinterpret_cast<const char*>(flow.pixels.data()),
            static_cast<std::streamsize>(flow.pixels.size() * sizeof(glm::vec2)));
}

// Red and green are 32768 + 64 times the flow, and blue says whether there is one.
Image<glm::u16vec3> kitti_flow(const Image<glm::vec2>& flow, const Image<std::uint8_t>& valid,
                               const Warn& warn) {
  Image<glm::u16vec3> stored(flow.size, {32'768, 32'768, 0});
  bool too_long = false;
  for (std::size_t i = 0; i < flow.pixels.size(); ++i) {
    const glm::dvec2 steps = glm::round(glm::dvec2(flow.pixels[i]) * 64.0) + 32'768.0;
    const bool fits = steps == glm::clamp(steps, 0.0, 65'535.0);
    if (fits) stored.pixels[i] = glm::u16vec3(steps, valid.pixels[i]);
    too_long |= !fits;
  }
  if (too_long) {
    warn("--flow: KITTI's PNG holds up to 512 pixels, and longer vectors are marked as not valid");
  }
  return stored;
}

}  // namespace

PendingFile flow_file(const Path& path, Image<glm::vec2> flow, const Image<std::uint8_t>& valid,
                      const Warn& warn) {
  if (ending_of(path) == ".flo") {
    return {path, [pixels = std::move(flow)](std::ostream& out) { write_flo(out, pixels); }};
  }
  if (!names_png(path)) return pairs_file(path, std::move(flow));
  return file_of(path, kitti_flow(flow, valid, warn), "",
                 [](const Image<glm::u16vec3>& image) { return Samples(image); });
}

PendingFile occlusion_file(const Path& path, Image<std::uint8_t> occluded) {
  if (ending_of(path) == ".npy") {
    return {path, [flags = std::move(occluded)](std::ostream& out) { write_bool_npy(out, flags); }};
  }
  return file_of(path, std::move(occluded), "Y", [=](const Image<std::uint8_t>& image) {
    if (names_png(path)) {
      return Samples(image,
                     [](std::uint8_t flag) { return static_cast<std::uint8_t>(255 * flag); });
    }
    return Samples(image, [](std::uint8_t flag) { return static_cast<float>(flag); });
  });
}

PendingFile disparity_file(const Path& path, Image<float> disparity) {
  return file_of(path, std::move(disparity), "Y", [=](const Image<float>& image) {
    if (!names_png(path)) return Samples(image);
    if (const double most = std::ranges::max(image.pixels); !(most * 256 < 65'535.5)) {
      throw input_error(
          "{}: a disparity of {:g} pixels does not fit KITTI's PNG, which holds up to 256; write "
          ".exr, .pfm or .npy",
          path.string(), most);
    }
    // 0 means that nothing was hit, so the least is one step.
    return Samples(image, [](double value) {
      return static_cast<std::uint16_t>(value > 0 ? std::max(std::round(value * 256), 1.0) : 0);
    });
  });
}

}  // namespace rayster::cli
