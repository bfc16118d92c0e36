#include "cli/process/console.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>

#include <nlohmann/json.hpp>

#include "rayster/base/error.hpp"

namespace rayster::cli {

namespace {

// The length of the printable UTF-8 character that `text` starts with; 0 if it is anything else.
std::size_t printable_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const std::size_t length = std::countl_one(byte(0));
  if (length == 0) return byte(0) >= 0x20 && byte(0) != 0x7f ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size() || byte(0) < 0xc2) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if (std::countl_one(byte(i)) != 1) return 0;
  }
  return byte(0) == 0xc2 && byte(1) < 0xa0 ? 0 : length;  // U+0080 to U+009F are controls too
}

}  // namespace

std::string with_flags(std::string_view message) {
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz_";
  std::string text;
  for (std::size_t open = 0; (open = message.find('`')) != message.npos;) {
    const std::size_t close = message.find('`', open + 1);
    if (close == message.npos) break;
    const std::string_view quoted = message.substr(open + 1, close - open - 1);
    std::string name(quoted.substr(0, quoted.find('=')));
    text += message.substr(0, open);
    message.remove_prefix(close + 1);
    if (name.empty() || name.find_first_not_of(letters) != name.npos) {
      text += fmt::format("`{}`", quoted);
      continue;
    }
    std::ranges::replace(name, '_', '-');
    text += name == "world" ? "--camera-world" : "--" + name;
    if (name.size() < quoted.size()) text += fmt::format(" {}", quoted.substr(name.size() + 1));
  }
  return text += message;
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    safe += length > 0 ? std::string(text.substr(0, length))
                       : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

void print_error(std::string_view message) {
  constexpr std::size_t longest = 1000;  // a message may quote a file
  std::fprintf(stderr, "rayster: %s%s\n", printable(with_flags(message.substr(0, longest))).c_str(),
               message.size() > longest ? "..." : "");
}

void print_warning(const std::string& message) {
  print_error("warning: " + message);
}

void print_json(const nlohmann::ordered_json& json) {
  constexpr bool ascii_only = true;
  fmt::print("{}\n", json.dump(2, ' ', ascii_only, nlohmann::json::error_handler_t::replace));
}

void flush_results() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw system_error("cannot write to standard output");
  }
}

}  // namespace rayster::cli
