// [image] has the size of the camera whose section follows. A name has its numbers below it.
#include "rayster/io/text/ros_ini.hpp"

#include <algorithm>

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

Json parse_ros_ini(std::string_view text, const std::string& file) {
  if (text.size() > limits::markup_bytes) {
    throw input_error("{}: an INI file holds at most {} bytes", file, limits::markup_bytes);
  }
  nlohmann::json cameras = nlohmann::json::object(), camera = cameras;
  std::string section, key;
  const auto end_camera = [&] {
    if (camera.contains("camera matrix")) {
      // The form names no model, and only the calibrator's fisheye has four coefficients.
      if (camera["distortion"].size() == 4) camera["distortion_model"] = "equidistant";
      camera["camera_name"] = section;
      cameras.emplace(section, std::move(camera));
    }
    camera = nlohmann::json::object();
  };
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const auto words = split_words(line.substr(0, line.find_first_of("#;")), " \t");
    if (words.empty()) continue;
    if (words[0][0] == '[') {
      if (words[0] == "[image]") end_camera();
      section = words[0].substr(1, words[0].find(']') - 1);
      key.clear();
      continue;
    }
    if (!parse_number(words[0]) && !spells_non_finite(words[0])) {
      key = fmt::format("{}", fmt::join(words, " "));
      if (key == "projection") key = "projection_matrix";
      continue;
    }
    for (const std::string_view word : words) {
      const std::optional<double> value = parse_number(word);
      if (!value) {
        throw input_error("{}: line {}: expected a number, not \"{:.40}\"", file, number, word);
      }
      if (key == "width" || key == "height") {
        camera[key] = *value;
      } else {
        camera[key].push_back(*value);
      }
    }
  }
  end_camera();
  return Json::adopt(std::move(cameras), file);
}

}  // namespace rayster
