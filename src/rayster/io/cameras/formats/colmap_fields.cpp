#include "rayster/io/cameras/formats/colmap_fields.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <memory>
#include <set>

#include "rayster/base/error.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

class ColmapText : public ColmapFields {
 public:
  ColmapText(const Path& path, std::string bytes)
      : file_(path.string()), text_(decode_text(std::move(bytes), file_)), rest_(text_) {}

  bool next_record() override {
    while (next_line()) {
      if (!line_.empty()) return true;
    }
    return false;
  }

  std::optional<std::uint64_t> stated_count() const override {
    constexpr std::string_view start = "# Number of ";  // "images: 2, mean observations ..."
    const std::size_t colon = text_.find(": ", text_.find(start));
    if (colon == std::string::npos) return std::nullopt;
    std::uint64_t count = 0;
    const auto read = std::from_chars(text_.data() + colon + 2, text_.data() + text_.size(), count);
    return read.ec == std::errc{} ? std::optional(count) : std::nullopt;
  }

  std::uint64_t integer(const char* what, std::size_t /*bytes*/, std::uint64_t most) override {
    const double value = number(what);
    if (value < 0 || value > static_cast<double>(most) || value != std::floor(value)) {
      fail(fmt::format("{} must be a whole number from 0 to {}, not {}", what, most, value));
    }
    return static_cast<std::uint64_t>(value);
  }

  double any_number(const char* what) override {
    const std::string_view word = required_word(what);
    if (const std::optional<double> value = parse_number(word)) return *value;
    if (spells_non_finite(word)) return NAN;
    const bool comma = word.find(',') != std::string_view::npos;
    fail(fmt::format("{} must be a number, not \"{}\"{}", what, word.substr(0, 40),
                     comma ? "; COLMAP has decimal points, and spaces between its fields" : ""));
  }

  std::string name(const char* what, const std::vector<std::string_view>& /*names*/) override {
    return std::string(required_word(what).substr(0, 40));
  }

  void end_record() override {
    if (!line_.empty() && line_[0] != '#') fail("there are more parameters than the model has");
  }

  std::string end_image() override {
    if (line_.empty()) fail("NAME is missing");
    std::string photograph(line_);
    // An image without points has an empty second line, which people and editors delete.
    const std::string_view after_name = rest_;
    const std::size_t line_number = line_number_;
    if (next_record() && !is_points(line_, line_number_ == line_number + 1)) {
      rest_ = after_name;
      line_number_ = line_number;
    }
    return photograph;
  }

 private:
  static constexpr std::string_view blanks = " \t";

  static std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
  }

  static std::string_view take_word(std::string_view& line) {
    const std::string_view word = line.substr(0, line.find_first_of(blanks));
    line = trimmed(line.substr(word.size()));
    return word;
  }

  // Points are X, Y and a whole id, again and again. An image has nine numbers and a name. Away
  // from the points' own place, a short line that starts with an id is an image that lacks its end.
  static bool is_points(std::string_view line, bool in_place) {
    constexpr std::size_t enough = 12;
    const bool starts_with_id = line.find_first_not_of("0123456789") == line.find_first_of(blanks);
    std::size_t count = 0;
    while (!line.empty() && count < enough) {
      const std::optional<double> value = parse_number(take_word(line));
      if (!value || (++count % 3 == 0 && *value != std::floor(*value))) return false;
    }
    return count == enough || (count % 3 == 0 && (in_place || !starts_with_id));
  }

  // A comment comes back empty.
  bool next_line() {
    if (rest_.empty()) return false;
    const std::size_t length = std::min(rest_.find('\n'), rest_.size());
    line_ = trimmed(rest_.substr(0, length));
    if (line_.starts_with('#')) line_ = {};
    rest_.remove_prefix(std::min(length + 1, rest_.size()));
    ++line_number_;
    return true;
  }

  std::string_view required_word(const char* what) {
    if (line_.empty()) fail(fmt::format("{} is missing", what));
    return take_word(line_);
  }

  std::string place() const override { return fmt::format("{}: line {}", file_, line_number_); }

  std::string file_, text_;
  std::string_view rest_, line_;
  std::size_t line_number_ = 0;
};

// Little-endian and packed, after a count of the records.
class ColmapBinary : public ColmapFields {
 public:
  ColmapBinary(const Path& path, std::string bytes)
      : file_(path.string()), bytes_(std::move(bytes)), records_(take("the count", 8)) {}

  bool next_record() override {
    field_ = next_;
    if (records_ == 0 && next_ < bytes_.size()) fail("there is more than the file's count says");
    return records_-- > 0;
  }

  std::optional<std::uint64_t> stated_count() const override { return std::nullopt; }

  std::uint64_t integer(const char* what, std::size_t bytes, std::uint64_t most) override {
    const std::uint64_t value = take(what, bytes);
    if (value > most) fail(fmt::format("{} must be from 0 to {}, not {}", what, most, value));
    return value;
  }

  double any_number(const char* what) override { return std::bit_cast<double>(take(what, 8)); }

  std::string name(const char* what, const std::vector<std::string_view>& names) override {
    const std::uint64_t id = take(what, 4);
    return id < names.size() ? std::string(names[id]) : fmt::format("with the id {}", id);
  }

  void end_record() override {}

  std::string end_image() override {
    field_ = next_;
    const std::size_t end = bytes_.find('\0', next_);
    if (end == std::string::npos) fail("the file ends within NAME");
    const std::string photograph = bytes_.substr(next_, end - next_);
    next_ = end + 1;
    constexpr std::size_t point_bytes = 24;
    const std::uint64_t points = take("the count of points", 8);
    if (points > (bytes_.size() - next_) / point_bytes) {
      fail(fmt::format("the file is too short for {} points", points));
    }
    next_ += points * point_bytes;
    return decode_text(photograph, place());
  }

 private:
  std::uint64_t take(const char* what, std::size_t bytes) {
    field_ = next_;
    if (bytes_.size() - next_ < bytes) fail(fmt::format("the file ends before {}", what));
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes; ++i) {
      value |= std::uint64_t{static_cast<unsigned char>(bytes_[next_++])} << (8 * i);
    }
    return value;
  }

  std::string place() const final { return fmt::format("{}: byte {}", file_, field_); }

  std::string file_, bytes_;
  std::size_t field_ = 0, next_ = 0;
  std::uint64_t records_;
};

}  // namespace

void ColmapFields::fail(const std::string& cause) const {
  throw input_error("{}: {}", place(), cause);
}

double ColmapFields::number(const char* what) {
  const double value = any_number(what);
  if (!std::isfinite(value)) fail(fmt::format("{} must be a number that is finite", what));
  return value;
}

std::size_t for_each_colmap_record(const Path& path, const char* id_name, ImportContext& context,
                                   const std::function<bool(ColmapFields&, std::uint64_t)>& read) {
  std::unique_ptr<ColmapFields> fields;
  if (ending_of(path) == ".bin") {
    fields = std::make_unique<ColmapBinary>(path, context.read(path));
  } else {
    fields = std::make_unique<ColmapText>(path, context.read(path));
  }
  std::set<std::uint64_t> ids;
  try {
    while (fields->next_record()) {
      const std::uint64_t id = fields->integer(id_name, 4, UINT32_MAX);
      if (!ids.insert(id).second) fields->fail(fmt::format("{} {} stands twice", id_name, id));
      if (!read(*fields, id)) return ids.size();
    }
  } catch (const CameraError& error) {
    fields->fail(error.what());
  }
  const std::uint64_t stated = fields->stated_count().value_or(0);
  if (!ids.empty() && stated > ids.size()) {
    context.warn(fmt::format("{}: its header counts {} and it lists {}; was it cut short?",
                             path.string(), stated, ids.size()));
  }
  return ids.size();
}

}  // namespace rayster
