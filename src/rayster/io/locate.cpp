#include "rayster/io/locate.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "rayster/base/error.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// In lower case, and with the accents of Latin-1 as characters of their own, as macOS stores them.
std::string comparable(const Path& name) {
  // For U+00E0 to U+00FF: the letter, and the second byte of its accent, from U+0300 on.
  constexpr std::string_view letters = "aaaaaa ceeeeiiii nooooo  uuuuy y";
  constexpr std::string_view accents =
      "\x80\x81\x82\x83\x88\x8a \xa7\x80\x81\x82\x88\x80\x81\x82\x88"
      " \x83\x80\x81\x82\x83\x88  \x80\x81\x82\x88\x81 \x88";
  std::string result;
  for (const char c : lower_case(name.string())) {
    const std::size_t index = static_cast<unsigned char>(c) - std::size_t{0xa0};
    if (result.ends_with('\xc3') && index < letters.size() && letters[index] != ' ') {
      result.back() = letters[index];
      result += {'\xcc', accents[index]};
    } else {
      result += c;
    }
  }
  return result;
}

// The entry of `folder` that is called `name`, in that very spelling if possible.
std::optional<Path> entry_called(const Path& folder, const Path& name) {
  std::error_code error;
  if (std::filesystem::exists(folder / name, error)) return folder / name;
  const std::string wanted = comparable(name);
  std::optional<Path> found;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const Path candidate = entry->path().filename();
    if (comparable(candidate) != wanted) continue;
    // Folders list their entries in any order, and the answer must not depend on it.
    if (!found || candidate < found->filename()) found = folder / candidate;
  }
  return found;
}

std::optional<Path> file_below(Path place, std::span<const Path> steps) {
  for (const Path& step : steps) {
    std::optional<Path> next = entry_called(place, step);
    if (!next) return std::nullopt;
    place = std::move(*next);
  }
  std::error_code error;
  if (!std::filesystem::is_regular_file(place, error)) return std::nullopt;
  return place;
}

}  // namespace

Path locate(const Path& folder, std::string_view reference, Search search) {
  std::string name = forward_slashes(reference);
  if (lower_case(name).starts_with("file://")) name.erase(0, name.find(':') + 3);
  // One letter before the colon is a Windows drive.
  if (const std::size_t colon = name.find("://");
      colon != std::string::npos && colon > 1 && name.find('/') > colon) {
    throw input_error("{}: a URL, and only local files are read", reference);
  }

  const Path written(name);
  const std::vector<Path> steps(written.begin(), written.end());
  if (auto file = file_below(folder, steps)) return *file;
  if (search == Search::in_place) return folder / written;
  for (std::size_t kept = std::min<std::size_t>(steps.size(), 16); kept > 0; --kept) {
    if (auto file = file_below(folder, std::span(steps).last(kept))) return *file;
  }
  const std::vector<Path> usual_place{"textures", written.filename()};
  return file_below(folder, usual_place).value_or(folder / written);
}

}  // namespace rayster
