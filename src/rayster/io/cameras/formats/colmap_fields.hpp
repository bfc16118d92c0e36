// The fields of a COLMAP file, one after the other, whether it is text or binary.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rayster/io/import.hpp"

namespace rayster {

/// Whatever is not as asked for is an InputError. `what` names the field for its message.
class ColmapFields {
 public:
  virtual ~ColmapFields() = default;

  /// Moves to the next record. False after the last.
  virtual bool next_record() = 0;
  /// How many records a comment says there are. Unlike the binary form's count, it binds nobody.
  virtual std::optional<std::uint64_t> stated_count() const = 0;

  /// A whole number from 0 to `most`, which takes `bytes` in the binary form.
  virtual std::uint64_t integer(const char* what, std::size_t bytes, std::uint64_t most) = 0;
  /// It may be infinite or NaN.
  virtual double any_number(const char* what) = 0;
  /// A finite one.
  double number(const char* what);
  /// The binary form has an index into `names`.
  virtual std::string name(const char* what, const std::vector<std::string_view>& names) = 0;

  virtual void end_record() = 0;
  /// Gives the image's name, and passes over its 2D points.
  virtual std::string end_image() = 0;

  /// Throws "file: place: cause".
  [[noreturn]] void fail(const std::string& cause) const;
  /// "file: place".
  virtual std::string place() const = 0;
};

/// Calls `read` with each record's id, until it returns false, and gives their count. The file is
/// binary if it ends in .bin. A CameraError gets its place.
std::size_t for_each_colmap_record(const Path& path, const char* id_name, ImportContext& context,
                                   const std::function<bool(ColmapFields&, std::uint64_t)>& read);

}  // namespace rayster
