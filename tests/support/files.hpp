// Where tests find their inputs and put their outputs.
#pragma once

#include <string>
#include <string_view>

#include "rayster/base/files.hpp"

namespace rayster::test {

/// A file of the project, as in "scenes/showcase.json".
Path project_file(const std::string& name);

/// A file below RAYSTER_TEST_DATA. Without that variable the program ends and CTest reports a skip,
/// so keep the tests that call this in source files of their own.
Path reference_file(const std::string& name);

/// The Stanford bunny of Debian's glmark2-data.
inline const char* const bunny_file = "/usr/share/glmark2/models/bunny.obj";

/// A new, empty folder that goes when this does.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  const Path& path() const { return path_; }
  Path operator/(const std::string& name) const { return path_ / name; }
  /// Makes the folders that `name` needs.
  Path write(const std::string& name, std::string_view bytes) const;

 private:
  Path path_;
};

}  // namespace rayster::test
