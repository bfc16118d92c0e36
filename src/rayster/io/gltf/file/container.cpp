#include "rayster/io/gltf/file/container.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "rayster/io/text/text.hpp"

namespace rayster::gltf {

namespace {

static_assert(std::endian::native == std::endian::little, "glTF's numbers are read as they lie");

std::size_t word_at(std::string_view bytes, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data() + offset, sizeof word);
  return word;
}

std::string without_percent_escapes(std::string_view uri) {
  std::string text;
  while (!uri.empty()) {
    unsigned char byte = 0;
    const bool escape = uri[0] == '%' && uri.size() >= 3 &&
                        std::from_chars(&uri[1], uri.data() + 3, byte, 16).ptr == uri.data() + 3;
    text += escape ? static_cast<char>(byte) : uri[0];
    uri.remove_prefix(escape ? 3 : 1);
  }
  return text;
}

}  // namespace

Chunks split_chunks(std::string bytes, const std::string& file) {
  if (!bytes.starts_with("glTF")) return {.json = std::move(bytes)};
  constexpr std::size_t header = 12, chunk_header = 8;
  if (bytes.size() < header) throw input_error("{}: cut short in the GLB header", file);
  if (word_at(bytes, 4) != 2) {
    throw input_error("{}: this is GLB version {}, and only 2 is read", file, word_at(bytes, 4));
  }
  const std::size_t length = word_at(bytes, 8);
  if (length > bytes.size()) {
    throw input_error("{}: cut short: it has {} of {} bytes", file, bytes.size(), length);
  }

  Chunks chunks;
  for (std::size_t start = header + chunk_header; start <= length;) {
    const std::size_t size = word_at(bytes, start - chunk_header);
    if (size > length - start) {
      throw input_error("{}: byte {}: a chunk of {} bytes runs past the file's end", file,
                        start - chunk_header, size);
    }
    const std::string type = bytes.substr(start - 4, 4);
    if (type == "JSON" && chunks.json.empty()) {
      chunks.json = bytes.substr(start, size);
      chunks.json.erase(chunks.json.find_last_not_of('\0') + 1);  // some pad with zeros
    } else if (type == std::string_view("BIN\0", 4)) {
      chunks.binary = std::move(bytes.erase(start + size).erase(0, start));
      break;
    }
    start += size + chunk_header;
  }
  if (chunks.json.empty()) throw input_error("{}: the GLB has no JSON chunk", file);
  return chunks;
}

std::optional<std::string> embedded_bytes(const Json& uri) {
  std::string text = uri.text();
  if (!text.starts_with("data:")) return std::nullopt;
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) uri.fail("a data URI needs a comma before its data");
  const bool in_base64 = std::string_view(text).substr(0, comma).ends_with(";base64");
  text.erase(0, comma + 1);
  if (text.find('%') != std::string::npos) text = without_percent_escapes(text);
  if (!in_base64) return text;
  return decode_base64(text);
}

Path linked_file(const Path& folder, const std::string& uri, Search search) {
  Path path = locate(folder, without_percent_escapes(uri), search);
  std::error_code error;
  if (std::filesystem::exists(path, error)) return path;
  // Some exporters escape nothing, so that a % stands for itself.
  Path literal = locate(folder, uri, search);
  return std::filesystem::exists(literal, error) ? literal : path;
}

}  // namespace rayster::gltf
