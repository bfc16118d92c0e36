#include "rayster/io/three_mf/package.hpp"

#include <cmath>
#include <new>

#include <zip.h>

#include "rayster/base/error.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster::three_mf {

namespace {

constexpr std::string_view xml_blanks = " \t\r\n";

zip* open_archive(std::string_view bytes) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip* archive = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr;
  if (archive == nullptr) zip_source_free(source);
  zip_error_fini(&error);
  if (archive == nullptr) throw input_error("not a ZIP archive, or a damaged one");
  return archive;
}

const char* entry_name(const std::string& part) {
  return part.c_str() + (part.starts_with('/') ? 1 : 0);
}

}  // namespace

Package::Package(std::string_view bytes)
    : archive_(open_archive(bytes), zip_discard), allowance_(most_expanded_bytes(bytes.size())) {}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), entry_name(part), ZIP_FL_NOCASE) >= 0;
}

std::string Package::read(const std::string& part) {
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> entry(
      zip_fopen(archive_.get(), entry_name(part), ZIP_FL_NOCASE), zip_fclose);
  if (!entry) throw input_error("{}: {}", part, zip_strerror(archive_.get()));
  // The size that the archive states is not trusted.
  std::string bytes;
  std::vector<char> piece(1 << 16);
  while (const zip_int64_t count = zip_fread(entry.get(), piece.data(), piece.size())) {
    if (count < 0) throw input_error("{}: {}", part, zip_file_strerror(entry.get()));
    if (static_cast<std::size_t>(count) > allowance_) {
      throw input_error("{}: the archive expands to far more than a model would", part);
    }
    allowance_ -= count;
    bytes.append(piece.data(), count);
  }
  return bytes;
}

XmlPart::XmlPart(Package& package, const std::string& part)
    : text_(decode_text(package.read(part), part)) {
  const pugi::xml_parse_result result = document_.load_buffer_inplace(
      text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) throw input_error("{}: byte {}: {}", part, result.offset, result.description());
}

std::string_view local_name(const char* name) {
  const std::string_view whole = name;
  return whole.substr(whole.find(':') + 1);
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent) {
    if (local_name(node.name()) == name) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

std::string_view attribute(pugi::xml_node node, std::string_view name) {
  const std::string_view value =
      node.find_attribute([&](pugi::xml_attribute a) { return local_name(a.name()) == name; })
          .value();
  const std::size_t start = value.find_first_not_of(xml_blanks);
  if (start == std::string_view::npos) return {};
  return value.substr(start, value.find_last_not_of(xml_blanks) + 1 - start);
}

std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  for (std::size_t at = 0; (at = text.find_first_not_of(xml_blanks, at)) != text.npos;) {
    const std::size_t end = text.find_first_of(xml_blanks, at);
    numbers.push_back(parse_number(text.substr(at, end - at)).value_or(std::nan("")));
    at = end;
  }
  return numbers;
}

double number_in(pugi::xml_node node, std::string_view name) {
  return parse_number(attribute(node, name)).value_or(std::nan(""));
}

}  // namespace rayster::three_mf
