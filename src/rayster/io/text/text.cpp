#include "rayster/io/text/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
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
    throw system_error("this system cannot convert {} text", encoding);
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

// The length of the character that `bytes` starts with, or 0 if it is not UTF-8 (RFC 3629).
std::size_t utf8_length(std::string_view bytes) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(bytes[i]); };
  const std::size_t length = std::countl_one(byte(0));
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > bytes.size()) return 0;
  std::uint32_t code = byte(0) & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (std::countl_one(byte(i)) != 1) return 0;
    code = code << 6 | (byte(i) & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

const std::string& windows_character(unsigned char byte) {
  static const std::array<std::string, 256> characters = [] {
    std::array<std::string, 256> all;
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = to_utf8(std::string(1, static_cast<char>(i)), "WINDOWS-1252").value_or("\uFFFD");
    }
    return all;
  }();
  return characters[byte];
}

// Each byte that is no part of a UTF-8 character is taken as Windows-1252, since a file that was
// edited on two systems has both. In another code page names come out odd, but numbers are right.
std::string narrow_to_utf8(std::string bytes) {
  const std::string_view all = bytes;
  std::string text;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < all.size();) {
    const std::size_t length = utf8_length(all.substr(at));
    if (length == 0) {
      if (copied == 0) text.reserve(all.size() + all.size() / 16);
      text.append(all.substr(copied, at - copied)).append(windows_character(all[at]));
      copied = at + 1;
    }
    at += std::max<std::size_t>(length, 1);
  }
  if (copied == 0) return bytes;
  text += all.substr(copied);
  return text;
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
  unsigned char bits = 0;  // a loop with no exit is one that compilers vectorise
  for (const char c : bytes) bits |= c;
  if (bits < 0x80) return bytes;
  return narrow_to_utf8(std::move(bytes));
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
    throw input_error("{}: not a text file, or a damaged one", file);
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

bool spells_non_finite(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (word.starts_with("1.#") || word.starts_with("1,#")) return true;
  if (word.size() == 4 && word[0] == '.' && word[1] > '9') word.remove_prefix(1);  // YAML's .inf
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return end == word.data() + word.size() &&
         (error == std::errc::result_out_of_range || !std::isfinite(number));
}

std::vector<std::string_view> split_words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

bool naturally_before(std::string_view a, std::string_view b) {
  // A whole number is padded to one length. The digits after a decimal point, as in a time stamp,
  // are in order as they are.
  const auto padded = [](std::string_view text) {
    std::string key;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const auto digit_at = [&](std::size_t at) {
        return at < text.size() && text[at] >= '0' && text[at] <= '9';
      };
      if (digit_at(i) && !digit_at(i - 1) && !(digit_at(i - 2) && text[i - 1] == '.')) {
        const std::size_t digits =
            std::min(text.find_first_not_of("0123456789", i), text.size()) - i;
        key.append(24 - std::min<std::size_t>(digits, 24), '0');
      }
      key += text[i];
    }
    return key;
  };
  return std::pair(padded(a), a) < std::pair(padded(b), b);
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

std::string decode_base64(std::string_view text) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values{};
  values.fill(-1);
  for (int i = 0; i < 64; ++i) values[static_cast<unsigned char>(digits[i])] = i;

  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  unsigned bits = 0, held = 0;
  for (const unsigned char digit : text) {
    if (values[digit] < 0) break;
    bits = bits << 6 | values[digit];
    held += 6;
    if (held < 8) continue;
    held -= 8;
    bytes += static_cast<char>(bits >> held);
  }
  return bytes;
}

std::string forward_slashes(std::string_view path) {
  std::string result(path);
  std::ranges::replace(result, '\\', '/');
  return result;
}

}  // namespace rayster
