#include "rayster/image/npz.hpp"

#include <algorithm>
#include <array>
#include <memory>

#ifdef RAYSTER_HAS_ZIP
#include <zip.h>
#endif

#include "rayster/base/error.hpp"
#include "rayster/image/npy.hpp"

namespace rayster {

bool is_npz(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

#ifdef RAYSTER_HAS_ZIP

namespace {

std::size_t depth_array_among(const std::vector<std::string>& arrays, const std::string& name) {
  const auto exact = std::ranges::find(arrays, "depth.npy");
  if (exact != arrays.end()) return exact - arrays.begin();
  const auto says_depth = [](const std::string& array) {
    return array.find("depth") != array.npos || array.find("Depth") != array.npos;
  };
  if (std::ranges::count_if(arrays, says_depth) == 1) {
    return std::ranges::find_if(arrays, says_depth) - arrays.begin();
  }
  if (arrays.size() == 1) return 0;
  if (arrays.empty()) throw input_error("{}: the archive is empty", name);
  throw input_error("{}: no one array is named depth; there are {}", name, fmt::join(arrays, ", "));
}

}  // namespace

ScalarImage decode_npz(std::string_view bytes, const std::string& name) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  const std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(source, ZIP_RDONLY, nullptr), zip_discard);
  if (!archive) {
    zip_source_free(source);
    throw input_error("{}: a damaged NPZ archive, or one that is cut short", name);
  }
  std::vector<std::string> arrays;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive.get(), 0); ++i) {
    const char* entry = zip_get_name(archive.get(), i, 0);
    arrays.emplace_back(entry == nullptr ? "" : entry);
  }
  const std::size_t index = depth_array_among(arrays, name);
  const std::string place = fmt::format("{}: {}", name, arrays[index]);
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive.get(), index, 0), zip_fclose);
  if (!file) throw input_error("{}: {}", place, zip_strerror(archive.get()));

  // The stated size is not trusted. Deflate expands no more than this.
  const std::size_t most = 1032 * bytes.size();
  std::string array;
  std::array<char, 1 << 16> chunk{};
  while (const zip_int64_t count = zip_fread(file.get(), chunk.data(), chunk.size())) {
    if (count < 0) throw input_error("{}: {}", place, zip_file_strerror(file.get()));
    array.append(chunk.data(), count);
    if (!is_npy(array) || array.size() > most) break;
  }
  if (!is_npy(array)) throw input_error("{}: it is not a NumPy array", place);
  return decode_npy(array, place);
}

#else

ScalarImage decode_npz(std::string_view /*bytes*/, const std::string& name) {
  throw input_error("{}: this rayster was built without libzip, which NPZ needs", name);
}

#endif

}  // namespace rayster
