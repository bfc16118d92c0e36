#include "rayster/import/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <memory>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

// Gives `take` the text in UTF-8, a piece at a time. False if `bytes` is not in `encoding`.
template <typename Take>
bool convert_text(std::string_view bytes, const char* encoding, Take take) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw SystemError("this system cannot convert {} text", encoding);
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  char* in = const_cast<char*>(bytes.data());
  std::array<char, 1 << 14> piece;
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = piece.data();
    std::size_t out_left = piece.size();
    const std::size_t result = iconv(converter.get(), &in, &in_left, &out, &out_left);
    if (result == static_cast<std::size_t>(-1) && errno != E2BIG) return false;
    take(std::string_view(piece.data(), out));
  }
  return true;
}

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  std::size_t size = 0;  // first, since a string that grew would for a moment hold the text twice
  if (!convert_text(bytes, encoding, [&](std::string_view piece) { size += piece.size(); })) {
    return std::nullopt;
  }
  std::string text;
  text.reserve(size);
  convert_text(bytes, encoding, [&](std::string_view piece) { text += piece; });
  return text;
}

// Only the stretch that is not plain ASCII is looked at, which in a model is often one comment.
bool is_utf8(std::string_view bytes) {
  const auto is_high = [](unsigned char c) { return c >= 0x80; };
  const auto* first = std::ranges::find_if(bytes, is_high);
  if (first == bytes.end()) return true;
  const auto* end = std::find_if(bytes.rbegin(), bytes.rend(), is_high).base();
  return convert_text({first, end}, "UTF-8", [](std::string_view /*piece*/) {});
}

// These show by their marks, and UTF-16 also by the zero half of its first character.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> any_to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  if (is_utf8(bytes)) return bytes;
  if (auto text = to_utf8(bytes, "WINDOWS-1252")) return text;
  // Another code page. Its names come out odd, but its numbers are right.
  return to_utf8(bytes, "ISO-8859-1");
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
