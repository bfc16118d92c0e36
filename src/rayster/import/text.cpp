#include "rayster/import/text.hpp"

#include <iconv.h>

#include <charconv>
#include <cmath>
#include <cstdint>

#include <algorithm>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

// Nothing if `bytes` is not in `encoding`.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw SystemError("this system cannot convert {} text", encoding);
  }
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// UTF-16 shows by its mark, or by the zero half of its first character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> any_to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(std::move(bytes), encoding);
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; })) return bytes;
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  if (auto text = to_utf8(bytes, "WINDOWS-1252")) return text;
  // Another code page. Its names come out odd, but its numbers are right.
  return to_utf8(std::move(bytes), "ISO-8859-1");
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file) {
  std::optional<std::string> text = any_to_utf8(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError("{}: not a text file, or a damaged one", file);
  }
  constexpr std::string_view mark = "\xef\xbb\xbf";
  if (text->starts_with(mark)) text->erase(0, mark.size());
  unify_line_ends(*text);
  return std::move(*text);
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc{} || end != word.data() + word.size() || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    // U+00C0 to U+00DE, but for the multiplication sign.
    const bool accented = i > 0 && text[i - 1] == '\xc3' && byte <= 0x9e && byte != 0x97;
    if ((byte >= 'A' && byte <= 'Z') || accented) lower[i] = static_cast<char>(byte + 0x20);
  }
  return lower;
}

}  // namespace rayster
