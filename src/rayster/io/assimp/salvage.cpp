#include "rayster/io/assimp/salvage.hpp"

#include <algorithm>
#include <sstream>
#include <string_view>
#include <vector>

#ifdef RAYSTER_HAS_PUGIXML
#include <pugixml.hpp>
#endif

namespace rayster {

// Assimp passes over layers of a kind that it does not know. The names keep their length, so that a
// binary file's offsets hold.
std::optional<std::string> fbx_without_attributes(const std::string& bytes) {
  constexpr std::string_view layer = "LayerElement";
  std::string copy = bytes;
  for (std::size_t at = 0; (at = copy.find(layer, at)) != std::string::npos;) {
    at += layer.size();
    for (const std::string_view kind : {"Normal", "UV", "Color", "Tangent", "Binormal"}) {
      if (copy.compare(at, kind.size(), kind) == 0) copy[at] = 'X';
    }
  }
  return copy != bytes ? std::optional(copy) : std::nullopt;
}

#ifdef RAYSTER_HAS_PUGIXML

namespace {

// `list` is a <vertices>, or faces whose <p> hold one index for each offset of their inputs.
bool keep_only_positions(pugi::xml_node list) {
  std::size_t stride = 1, kept = 0;
  std::vector<pugi::xml_node> others;
  for (const pugi::xml_node input : list.children("input")) {
    const std::string_view semantic = input.attribute("semantic").value();
    const std::size_t offset = input.attribute("offset").as_uint();
    stride = std::max(stride, offset + 1);
    if (semantic == "VERTEX") {
      kept = offset;
      input.attribute("offset") = 0;
    } else if (semantic != "POSITION") {
      others.push_back(input);
    }
  }
  for (const pugi::xml_node input : others) list.remove_child(input);
  for (const pugi::xml_node indices : list.children("p")) {
    std::istringstream words(indices.child_value());
    std::string word, positions;
    for (std::size_t i = 0; words >> word; ++i) {
      if (i % stride == kept) positions.append(word).append(" ");
    }
    indices.text().set(positions.c_str());
  }
  return !others.empty();
}

}  // namespace

std::optional<std::string> collada_without_attributes(const std::string& text) {
  pugi::xml_document document;
  if (!document.load_string(text.c_str())) return std::nullopt;
  bool changed = false;
  for (const pugi::xml_node library : document.document_element().children("library_geometries")) {
    for (const pugi::xml_node geometry : library) {
      for (const pugi::xml_node list : geometry.child("mesh")) changed |= keep_only_positions(list);
    }
  }
  if (!changed) return std::nullopt;
  std::ostringstream copy;
  document.save(copy, "", pugi::format_raw | pugi::format_no_declaration);
  return std::move(copy).str();
}

#else

std::optional<std::string> collada_without_attributes(const std::string& /*text*/) {
  return std::nullopt;
}

#endif

}  // namespace rayster
