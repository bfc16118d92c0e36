// PLY as a container: a header that describes tables, and their rows in text or binary.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/repairs.hpp"

namespace rayster::ply {

enum class Type { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };

struct Property {
  std::string name;  ///< in lower case
  Type type = Type::float32;
  std::optional<Type> length_type;  ///< of a list
};

struct Element {
  std::string name;  ///< in lower case
  std::size_t count = 0;
  std::vector<Property> properties;

  /// The index of the first property that has one of these names.
  std::optional<std::size_t> find(std::initializer_list<std::string_view> names) const;
};

struct Header {
  enum class Format { text, little_endian, big_endian };

  Format format = Format::text;
  std::vector<Element> elements;
  std::vector<std::string> texture_files;  ///< from MeshLab's "comment TextureFile NAME"
};

/// For each property its values, of which there is one unless it is a list.
using Row = std::vector<std::vector<double>>;

/// The file as `Reader` wants it: decoded if it is text, and as it is otherwise.
std::string decode(std::string bytes, const std::string& file);

/// Reads the rows in the header's order. A copy is a bookmark.
class Reader {
 public:
  /// Throws InputError if the header is wrong, or counts more rows than `bytes` could hold.
  Reader(std::string_view bytes, const std::string& file);

  const Header& header() const { return header_; }
  /// Reads row `index` of `element`, which must be the one that comes next.
  void read(const Element& element, std::size_t index, Row& row);
  /// Whether more than padding follows.
  bool has_more();

  /// Of the row that was last read.
  Spot spot() const;
  /// Throws InputError, naming the row that was last read.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  double value(Type type);

  Header header_;
  Lines line_;
  std::string_view binary_;  // what is left of it
  std::string file_;
  const Element* element_ = nullptr;
  std::size_t index_ = 0;
};

}  // namespace rayster::ply
