// The fields of a COLMAP file, one after the other, whether it is text or binary.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rayster/base/files.hpp"

namespace rayster {

/// Whatever is not as asked for is an InputError. `what` names the field for its message.
class ColmapFields {
 public:
  virtual ~ColmapFields() = default;

  /// Moves to the next camera or image. False after the last.
  virtual bool next_record() = 0;
  /// How many records a comment says there are. Unlike the binary form's count, it binds nobody.
  virtual std::optional<std::uint64_t> stated_count() const = 0;

  /// A whole number from 0 to `most`, which takes `bytes` in the binary form.
  virtual std::uint64_t integer(const char* what, std::size_t bytes, std::uint64_t most) = 0;
  /// A finite one.
  virtual double number(const char* what) = 0;
  /// The binary form has an index into `names`.
  virtual std::string model_name(const std::vector<std::string_view>& names) = 0;

  virtual void end_camera() = 0;
  /// Gives the image's name, and passes over its 2D points.
  virtual std::string end_image() = 0;

  /// Throws "file: place: cause".
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  virtual std::string place() const = 0;
};

/// `bytes` are the contents of `path`, which is binary if it ends in .bin.
std::unique_ptr<ColmapFields> open_colmap_fields(const Path& path, std::string bytes);

}  // namespace rayster
