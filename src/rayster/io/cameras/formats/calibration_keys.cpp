#include "rayster/io/cameras/formats/calibration_keys.hpp"

#include <algorithm>
#include <array>

#include "rayster/io/cameras/camera_json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

bool is_number_table(const Json& json) {
  return json.is_list() || json.has("data");
}

bool mentions_any(const std::string& name, const Json::Names& words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
}

// Calibrations save these beside the coefficients, under much the same names.
bool is_statistic(const std::string& name) {
  return mentions_any(name, {"stddev", "deviation", "sigma", "error", "covar", "distance"}) ||
         name.starts_with("std") || name.ends_with("std");
}

// Our own camera with a misplaced K is better told so.
bool is_own_camera(const Json& json) {
  return json.has("projection") || has_pose(json);
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return c == '_' || c == '-' || c == ' ' || c == '.'; });
  return plain;
}

CalibrationKeys::CalibrationKeys(const Json& json, int depth) {
  if (!json.is_object() || is_own_camera(json)) return;
  for (const std::string& key : json.keys()) {
    values_.emplace(plain_name(key), json.at(key));
    if (key.starts_with("Camera.") || key.starts_with("Camera1.")) {  // ORB-SLAM's
      values_.emplace(plain_name(key.substr(key.find('.'))), json.at(key));
    }
  }
  if (has_lens()) return;

  constexpr std::array<std::array<std::string_view, 2>, 4> pairs{
      {{"0", "1"}, {"1", "2"}, {"left", "right"}, {"l", "r"}}};
  for (const auto& [first, second] : pairs) {
    const CalibrationKeys one = marked(first), other = marked(second);
    if (!one.has_lens()) continue;
    if (other.has_lens()) second_ = other.values_;
    Values own = one.values_;
    own.erase("r");  // R1 rectifies, and R places the second camera
    own.erase("t");
    add(own);
    return;
  }

  if (depth == 3) return;
  for (const std::string& key : json.keys()) {
    const CalibrationKeys inner(json.at(key), depth + 1);
    if (!inner.has_lens()) continue;
    if (has_lens()) {
      other_lens_ = json.at(key);
      return;
    }
    add(inner.values_);
    second_ = inner.second_;
    other_lens_ = inner.other_lens_;
  }
}

void CalibrationKeys::add(const Values& stronger) {
  for (const auto& [name, value] : stronger) values_.insert_or_assign(name, value);
}

CalibrationKeys CalibrationKeys::marked(std::string_view mark) const {
  Values found;
  for (const auto& [name, value] : values_) {
    if (name.ends_with(mark)) found.emplace(name.substr(0, name.size() - mark.size()), value);
    if (name.starts_with(mark)) found.emplace(name.substr(mark.size()), value);
  }
  return CalibrationKeys(std::move(found));
}

std::optional<CalibrationKeys> CalibrationKeys::second_camera() const {
  if (second_.empty()) return std::nullopt;
  CalibrationKeys keys(second_);
  // It shares the first one's size and model, unless it has its own.
  for (const auto& [name, value] : values_) {
    if (mentions_any(name, {"width", "height", "size", "resolution", "dim", "model", "type"}) ||
        name == "w" || name == "h" || name == "fisheye") {
      keys.values_.emplace(name, value);
    }
  }
  return keys;
}

std::optional<Json> CalibrationKeys::find(const Json::Names& names) const {
  for (const std::string_view name : names) {
    const auto found = values_.find(name);
    if (found == values_.end()) continue;
    const Json& value = found->second;
    if (value.is_list() || value.is_object() || !value.holds_null()) return value;
  }
  return std::nullopt;
}

bool CalibrationKeys::has_lens() const {
  return camera_matrix() || (find({"fx"}) && find({"fy"}) && find({"cx"}));
}

std::optional<Json> CalibrationKeys::camera_matrix() const {
  for (const std::string_view name :
       {"cameramatrix", "k", "mtx", "intrinsicmatrix", "intrinsics", "intrinsic", "m", "cammatrix",
        "cameramat", "cameraintrinsics", "camk", "cm"}) {
    if (auto value = find({name}); value && is_number_table(*value)) return value;
  }
  return std::nullopt;
}

// Coefficients that went unnoticed would give a wrong picture, so any likely name will do.
std::optional<Json> CalibrationKeys::coefficients() const {
  if (auto value = find({"distortioncoefficients", "distcoeffs", "distortion", "dist", "d"});
      value && (value->is_list() || value->is_object())) {
    return value;
  }
  for (const auto& [name, value] : values_) {
    const bool likely =
        (mentions_any(name, {"dist", "coef"}) && !is_statistic(name)) || name == "kc";
    if (likely && (is_number_table(value) || value.has("k1"))) return value;
  }
  return std::nullopt;
}

std::optional<Json> CalibrationKeys::unknown_coefficients() const {
  for (const auto& [name, value] : values_) {
    const Json list = value.has("data") ? value.at("data") : value;
    if (!list.is_list() || is_statistic(name) || mentions_any(name, {"intrinsic", "roi"})) continue;
    const std::vector<Json> items = list.items();
    const std::size_t count = items.size();
    if ((count == 4 || count == 5 || count == 8 || count == 14) && items[0].is_number())
      return value;
  }
  return std::nullopt;
}

}  // namespace rayster
