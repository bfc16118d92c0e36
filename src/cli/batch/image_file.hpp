// An image -> a file in the format that the ending of its path names.
#pragma once

#include "cli/batch/background_writer.hpp"
#include "rayster/image/exr.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/image/pfm.hpp"
#include "rayster/image/png.hpp"

namespace rayster::cli {

inline bool names_png(const Path& path) {
  return ending_of(path) == ".png";
}

/// `samples_of` gives the image as the file holds it. It runs on the writer's thread.
template <typename Pixel, typename SamplesOf>
PendingFile file_of(const Path& path, Image<Pixel> image, const char* exr_channels,
                    SamplesOf samples_of) {
  return {path, [=, pixels = std::move(image)](std::ostream& out) {
            const Samples samples = samples_of(pixels);
            const std::string ending = ending_of(path);
            if (ending == ".png") write_png(out, samples);
            if (ending == ".exr") write_exr(out, samples, exr_channels);
            if (ending == ".pfm") write_pfm(out, samples);
            if (ending == ".npy") write_npy(out, samples);
          }};
}

/// A PFM has one channel or three, and readers of EXR expect the same.
inline PendingFile pairs_file(const Path& path, Image<glm::vec2> pairs) {
  return file_of(path, std::move(pairs), "RGB", [=](const Image<glm::vec2>& image) {
    if (ending_of(path) == ".npy") return Samples(image);
    return Samples(image, [](glm::vec2 pixel) { return glm::vec3(pixel, 0); });
  });
}

}  // namespace rayster::cli
