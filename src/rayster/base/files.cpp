#include "rayster/base/files.hpp"

#include <cctype>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "rayster/base/error.hpp"
#include "rayster/base/output_file.hpp"

namespace rayster {

namespace fs = std::filesystem;

std::string read_file(const Path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) {
    throw MissingFileError(fmt::format("{}: cannot read: {}", path.string(), error.message()));
  }
  if (error) throw input_error("{}: cannot read: {}", path.string(), error.message());
  if (!fs::is_regular_file(status)) {
    throw input_error("{}: cannot read: {}", path.string(),
                      fs::is_directory(status) ? "it is a folder" : "not a regular file");
  }
  std::ifstream file(path, std::ios::binary);
  std::string bytes(file ? fs::file_size(path) : 0, '\0');
  if (!file || !file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw input_error("{}: cannot read: {}", path.string(), std::strerror(errno));
  }
  return bytes;
}

void write_file(const Path& path, std::string_view bytes) {
  OutputFile file(path);
  file.stream() << bytes;
  file.commit();
}

void require_writable(const Path& path) {
  const OutputFile trial(path);
}

Path real_path(const Path& path) {
  std::error_code error;
  const Path found = fs::weakly_canonical(Path(".") / path, error);
  return error ? path : found;
}

std::string ending_of(const Path& path) {
  std::string ending = path.extension().string();
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return ending;
}

}  // namespace rayster
