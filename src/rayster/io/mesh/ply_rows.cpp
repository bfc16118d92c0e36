#include "rayster/io/mesh/ply_rows.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "rayster/base/error.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster::ply {

namespace {

struct TypeFacts {
  std::string_view name, sized_name;
  std::size_t size;
};
constexpr std::array<TypeFacts, 10> type_facts{{{"char", "int8", 1},
                                                {"uchar", "uint8", 1},
                                                {"short", "int16", 2},
                                                {"ushort", "uint16", 2},
                                                {"int", "int32", 4},
                                                {"uint", "uint32", 4},
                                                {"long", "int64", 8},
                                                {"ulong", "uint64", 8},
                                                {"float", "float32", 4},
                                                {"double", "float64", 8}}};

std::size_t size_of(Type type) {
  return type_facts[static_cast<std::size_t>(type)].size;
}

Type type_named(const Lines& line, const std::string& name) {
  for (std::size_t i = 0; i < type_facts.size(); ++i) {
    if (name == type_facts[i].name || name == type_facts[i].sized_name) return static_cast<Type>(i);
  }
  line.expected("a type, such as float or uchar", name);
}

Property read_property(Lines& line) {
  Property property;
  std::string word = lower_case(line.word());
  if (word == "list") {
    property.length_type = type_named(line, lower_case(line.word()));
    word = lower_case(line.word());
  }
  property.type = type_named(line, word);
  property.name = lower_case(line.word());
  return property;
}

Header::Format read_format(Lines& line) {
  const std::string name = lower_case(line.word());
  if (name == "ascii") return Header::Format::text;
  if (name == "binary_little_endian") return Header::Format::little_endian;
  if (name == "binary_big_endian") return Header::Format::big_endian;
  line.expected("ascii, binary_little_endian or binary_big_endian", name);
}

// Lines that it does not know are comments: some exporters leave that word out.
Header read_header(Lines& line) {
  line.next();
  if (const std::string_view mark = line.word(); lower_case(mark) != "ply") {
    line.expected("\"ply\"", mark);
  }
  Header header;
  while (line.next()) {
    const std::string key = lower_case(line.word());
    if (key == "end_header") return header;
    if (key == "format") {
      header.format = read_format(line);
    } else if (key == "element") {
      const std::string name = lower_case(line.word());
      const std::string_view word = line.word();
      const std::int64_t count = parse_integer(word).value_or(-1);
      if (count < 0) line.expected("a count", word);
      header.elements.push_back({name, static_cast<std::size_t>(count)});
    } else if (key == "property") {
      if (header.elements.empty()) line.fail("a property stands before any element");
      header.elements.back().properties.push_back(read_property(line));
    } else if (key == "comment" && lower_case(line.word()) == "texturefile") {
      // The header of a binary file has not been decoded.
      header.texture_files.push_back(decode_text(std::string(line.rest()), line.place()));
    }
  }
  line.expected("\"end_header\"", "");
}

// Up to the end of the line "end_header", or all of `bytes`.
std::string_view header_bytes(std::string_view bytes) {
  Lines line(bytes, "");
  while (line.next() && lower_case(line.word()) != "end_header") {
  }
  return bytes.substr(0, bytes.size() - line.remainder().size());
}

void require_room(const Header& header, std::size_t room, const std::string& file) {
  for (const Element& element : header.elements) {
    std::size_t least = 0;
    for (const Property& property : element.properties) {
      const bool text = header.format == Header::Format::text;
      least += text ? 1 : size_of(property.length_type.value_or(property.type));
    }
    if (least == 0) continue;
    if (element.count > room / least) {
      throw input_error("{}: the header counts {} of {}, and the file has room for {} at most",
                        file, element.count, excerpt(element.name), room / least);
    }
    room -= least * element.count;
  }
}

template <typename Stored>
double stored_value(const char* bytes, bool swap) {
  std::array<char, sizeof(Stored)> copy{};
  std::memcpy(copy.data(), bytes, copy.size());
  if (swap) std::ranges::reverse(copy);
  return static_cast<double>(std::bit_cast<Stored>(copy));
}

}  // namespace

std::optional<std::size_t> Element::find(std::initializer_list<std::string_view> names) const {
  for (std::size_t i = 0; i < properties.size(); ++i) {
    if (std::ranges::find(names, properties[i].name) != names.end()) return i;
  }
  return std::nullopt;
}

std::string decode(std::string bytes, const std::string& file) {
  if (bytes.empty()) throw input_error("{}: the file is empty", file);
  const std::string_view header = header_bytes(bytes);
  const std::size_t binary =
      std::min(header.find("binary_little_endian"), header.find("binary_big_endian"));
  if (binary < header.find("ascii")) return bytes;
  return decode_text(std::move(bytes), file);
}

Reader::Reader(std::string_view bytes, const std::string& file) : line_(bytes, file), file_(file) {
  header_ = read_header(line_);
  binary_ = line_.remainder();
  require_room(header_, binary_.size(), file);
}

void Reader::read(const Element& element, std::size_t index, Row& row) {
  element_ = &element;
  index_ = index;
  const bool text = header_.format == Header::Format::text;
  if (text && !line_.next()) fail("the file ends early");
  row.resize(element.properties.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    const Property& property = element.properties[i];
    const double length = property.length_type ? value(*property.length_type) : 1;
    if (!(length >= 0 && length <= static_cast<double>(binary_.size() + 1)) ||
        length != std::floor(length)) {
      fail(fmt::format("the file cannot hold a list of {} values here", length));
    }
    row[i].clear();
    for (auto left = static_cast<std::size_t>(length); left > 0; --left) {
      row[i].push_back(value(property.type));
    }
  }
  if (text && line_.more()) fail("the line has more values than the header describes");
}

double Reader::value(Type type) {
  if (header_.format == Header::Format::text) {
    if (!line_.more()) fail("the line has fewer values than the header describes");
    return line_.any_number();  // whether NaN will do is for the caller to judge
  }
  if (binary_.size() < size_of(type)) fail("the file ends early");
  const char* bytes = binary_.data();
  binary_.remove_prefix(size_of(type));
  const bool swap =
      (header_.format == Header::Format::big_endian) != (std::endian::native == std::endian::big);
  constexpr std::array readers{stored_value<std::int8_t>,  stored_value<std::uint8_t>,
                               stored_value<std::int16_t>, stored_value<std::uint16_t>,
                               stored_value<std::int32_t>, stored_value<std::uint32_t>,
                               stored_value<std::int64_t>, stored_value<std::uint64_t>,
                               stored_value<float>,        stored_value<double>};
  return readers[static_cast<std::size_t>(type)](bytes, swap);
}

bool Reader::has_more() {
  if (header_.format == Header::Format::text) return line_.next();
  return binary_.find_first_not_of(std::string_view("\0\r\n ", 4)) != std::string_view::npos;
}

Spot Reader::spot() const {
  if (header_.format == Header::Format::text) return {"line", line_.line_number()};
  return {element_->name == "vertex" ? "vertex" : "face", index_ + 1};
}

void Reader::fail(const std::string& cause) const {
  throw input_error("{}: {} {} of {}: {}",
                    header_.format == Header::Format::text ? line_.place() : file_, element_->name,
                    index_ + 1, element_->count, cause);
}

}  // namespace rayster::ply
