#include "cli/batch/output_names.hpp"

#include <algorithm>
#include <optional>

#include "cli/process/console.hpp"
#include "rayster/base/error.hpp"

namespace rayster::cli {

namespace {

constexpr std::string_view frame_mark = "{frame}", name_mark = "{name}";

// A camera's name comes from a file, so it is trusted with nothing but naming subfolders.
std::string path_of_name(std::string_view name) {
  Path path;
  while (!name.empty()) {
    const std::string_view step = name.substr(0, name.find_first_of("/\\"));
    name.remove_prefix(std::min(step.size() + 1, name.size()));
    if (step.empty() || step == ".") continue;
    std::string part = printable(step);
    std::ranges::replace(part, '\\', '_');
    // Neither ".." nor a hidden file.
    std::fill_n(part.begin(), std::min(part.find_first_not_of('.'), part.size()), '_');
    path /= part;
  }
  return path.string();
}

void require_inside(const Path& folder, const Path& file) {
  // A path that cannot be followed cannot be written either, which is checked later.
  std::error_code error;
  const Path outer = std::filesystem::weakly_canonical(Path(".") / folder, error);
  if (error) return;
  const Path inner = std::filesystem::weakly_canonical(Path(".") / file, error);
  if (!error && *inner.lexically_relative(outer).begin() == "..") {
    throw input_error("{}: {{name}} must stay in {}, and a link leads from there to {}",
                      file.string(), outer.string(), inner.string());
  }
}

}  // namespace

bool has_placeholder(const Path& pattern) {
  const std::string& text = pattern.native();
  return text.find(frame_mark) != text.npos || text.find(name_mark) != text.npos;
}

Path fill_placeholders(const Path& pattern, std::size_t frame, const std::string& camera_name) {
  const std::string number = fmt::format("{:04}", frame), name = path_of_name(camera_name);
  std::string filled;
  std::optional<Path> folder_of_name;
  for (std::string_view rest = pattern.native(); !rest.empty();) {
    if (rest.starts_with(frame_mark)) {
      filled += number;
      rest.remove_prefix(frame_mark.size());
    } else if (rest.starts_with(name_mark)) {
      if (!folder_of_name) folder_of_name = Path(filled).parent_path();
      filled += name.empty() ? number : name;
      rest.remove_prefix(name_mark.size());
    } else {
      filled += rest.front();
      rest.remove_prefix(1);
    }
  }
  if (folder_of_name) require_inside(*folder_of_name, filled);
  return filled;
}

}  // namespace rayster::cli
