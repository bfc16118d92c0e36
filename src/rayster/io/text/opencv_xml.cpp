#include "rayster/io/text/opencv_xml.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>
#ifdef RAYSTER_HAS_PUGIXML
#include <pugixml.hpp>
#endif

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

#ifdef RAYSTER_HAS_PUGIXML

namespace {

// A number, a list of them, or text.
nlohmann::json xml_leaf(const pugi::xml_node& element) {
  std::string text;
  for (const pugi::xml_node& part : element.children()) text += std::string(part.value()) + ' ';
  const std::vector<std::string_view> words = split_words(text, " \t\n\"");
  nlohmann::json values = nlohmann::json::array();
  for (const std::string_view word : words) {
    if (const std::optional<double> number = parse_number(word)) {
      values.push_back(*number);
    } else {
      values.push_back(spells_non_finite(word) ? nlohmann::json() : nlohmann::json(word));
    }
  }
  return values.size() == 1 ? values[0] : values;
}

// The items of a list are named "_".
nlohmann::json xml_value(const pugi::xml_node& element, int depth, const std::string& file) {
  if (depth > limits::json_nesting) {
    throw input_error("{}: nested more than {} deep", file, limits::json_nesting);
  }
  const bool is_list = !element.child("_").empty();
  nlohmann::json value;
  for (const pugi::xml_node& child : element.children()) {
    if (child.type() != pugi::node_element) continue;
    if (!is_list && value.contains(child.name())) continue;  // OpenCV takes the first
    (is_list ? value[value.size()] : value[child.name()]) = xml_value(child, depth + 1, file);
  }
  return value.is_null() ? xml_leaf(element) : value;
}

}  // namespace

Json parse_opencv_xml(const std::string& text, const std::string& file) {
  if (text.size() > limits::markup_bytes) {
    throw input_error("{}: an XML file holds at most {} bytes", file, limits::markup_bytes);
  }
  pugi::xml_document document;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    const std::string_view before = std::string_view(text).substr(0, result.offset);
    throw input_error("{}: line {}: {}", file, std::ranges::count(before, '\n') + 1,
                      lower_case(result.description()));
  }
  const pugi::xml_node root = document.child("opencv_storage");
  if (root.empty()) {
    throw input_error("{}: the only XML that is read as a camera is OpenCV's <opencv_storage>",
                      file);
  }
  return Json::adopt(xml_value(root, 0, file), file);
}

#else

Json parse_opencv_xml(const std::string& /*text*/, const std::string& file) {
  throw input_error("{}: this rayster was built without pugixml, so it reads no XML", file);
}

#endif

}  // namespace rayster
