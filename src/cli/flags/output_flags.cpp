#include "cli/flags/output_flags.hpp"

#include <array>

#include "cli/commands/setup.hpp"

namespace rayster::cli {

namespace {

struct OutputHelp {
  const char* flag;
  Output output;
  bool as_png;
  const char* help;
};

// In the enum's order.
constexpr auto output_flags = std::to_array<OutputHelp>({
    {"-o", Output::color, true,
     "The picture: .png, or linear .exr, .pfm, .npy (default: <scene name>.png)"},
    {"--depth", Output::depth, true,
     "Distance along the camera's forward axis: .npy, .exr, .pfm, 16-bit .png"},
    {"--normal", Output::normal, true,
     "Unit normals in world space: .npy, .exr, .pfm, 16-bit .png"},
    {"--id", Output::id, true,
     "Segmentation, as 1 + the index of the object: .npy, .exr, .pfm, 16-bit .png"},
    {"--position", Output::position, false, "Points in world space: .npy, .exr, .pfm"},
    {"--albedo", Output::albedo, true, "Base colour: linear .npy, .exr, .pfm, or sRGB .png"},
    {"--distance", Output::distance, true, "Distance along the ray: .npy, .exr, .pfm, 16-bit .png"},
    {"--camera-normal", Output::camera_normal, true,
     "Unit normals in OpenCV's camera axes: .npy, .exr, .pfm, 16-bit .png"},
    {"--triangle", Output::triangle, false,
     "The triangle's index in its object, or -1: .npy, .exr, .pfm"},
    {"--barycentric", Output::barycentric, false,
     "The weights of the triangle's second and third corner: .npy, .exr, .pfm"},
    {"--disparity", Output::depth, true,
     "fx times --baseline over the depth: .npy, .exr, .pfm, KITTI's .png"},
    {"--flow",
     {},
     true,
     "Optical flow to the next frame: .npy, .exr, .pfm, Middlebury's .flo, KITTI's .png"},
    {"--occlusion",
     {},
     true,
     "Where the next frame does not show the point: .npy, .exr, .pfm, .png"},
});

}  // namespace

void add_output_flags(Command& command, OutputFiles& files) {
  for (std::size_t i = 0; i < output_flags.size(); ++i) {
    const auto output = static_cast<OutputFlag>(i);
    const std::string names = output == OutputFlag::picture ? "-o,--output" : flag_of(output);
    command.add_text(names, "FILE", output_flags[i].help, [=, &files](const std::string& text) {
      if (text.empty()) throw input_error("{}: the file's name is empty", flag_of(output));
      files[output] = text;
    });
  }
}

const char* flag_of(OutputFlag output) {
  return output_flags[static_cast<std::size_t>(output)].flag;
}

bool needs_next_frame(OutputFlag flag) {
  return flag == OutputFlag::flow || flag == OutputFlag::occlusion;
}

Output output_for(OutputFlag flag, const Path& file) {
  if (flag == OutputFlag::picture && ending_of(file) != ".png") return Output::radiance;
  return output_flags[static_cast<std::size_t>(flag)].output;
}

void require_fitting_formats(const OutputFiles& files, bool transparent) {
  for (const auto& [output, path] : files) {
    if (!output_flags[static_cast<std::size_t>(output)].as_png) {
      require_ending(flag_of(output), path, {".exr", ".pfm", ".npy"});
    } else if (output == OutputFlag::flow) {
      require_ending(flag_of(output), path, {".png", ".exr", ".pfm", ".npy", ".flo"});
    } else if (output == OutputFlag::picture && transparent) {
      require_ending("-o with --transparent", path, {".png", ".exr", ".npy"});
    } else {
      require_ending(flag_of(output), path, {".png", ".exr", ".pfm", ".npy"});
    }
  }
}

}  // namespace rayster::cli
