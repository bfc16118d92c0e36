#include "support/files.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "rayster/base/error.hpp"

namespace rayster::test {

Path project_file(const std::string& name) {
  return Path(RAYSTER_SOURCE_FOLDER) / name;
}

Path reference_file(const std::string& name) {
  const char* root = std::getenv("RAYSTER_TEST_DATA");
  if (root != nullptr) return Path(root) / name;
  std::puts("skipped: RAYSTER_TEST_DATA is not set");
  constexpr int skipped = 77;
  std::exit(skipped);
}

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "rayster-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw system_error("cannot make {}", name);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Path Folder::write(const std::string& name, std::string_view bytes) const {
  Path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace rayster::test
