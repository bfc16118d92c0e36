#include "cli/flags/output_flags.hpp"

#include <array>

#include "cli/commands/setup.hpp"

namespace rayster::cli {

namespace {

struct OutputHelp {
  const char* flag;
  const char* help;
};

// In the enum's order.
constexpr std::array<OutputHelp, 6> output_flags{{
    {"-o", "The picture: .png, or linear .exr, .pfm, .npy (default: <scene name>.png)"},
    {"--depth", "Distance along the camera's forward axis: .npy, .exr, .pfm, 16-bit .png"},
    {"--normal", "Unit normals in world space: .npy, .exr, .pfm, 16-bit .png"},
    {"--id", "1 + the index of the object: .npy, .exr, .pfm, 16-bit .png"},
    {"--position", "Points in world space: .npy, .exr, .pfm"},
    {"--albedo", "Base colour: linear .npy, .exr, .pfm, or sRGB .png"},
}};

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

void require_fitting_formats(const OutputFiles& files, bool transparent) {
  for (const auto& [output, path] : files) {
    if (output == OutputFlag::position) {
      require_ending(flag_of(output), path, {".exr", ".pfm", ".npy"});
    } else if (output == OutputFlag::picture && transparent) {
      require_ending("-o with --transparent", path, {".png", ".exr", ".npy"});
    } else {
      require_ending(flag_of(output), path, {".png", ".exr", ".pfm", ".npy"});
    }
  }
}

}  // namespace rayster::cli
