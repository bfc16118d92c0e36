#include "rayster/io/assimp/far_collada.hpp"

#ifdef RAYSTER_HAS_PUGIXML

#include <sstream>
#include <tuple>

#include <fmt/format.h>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <pugixml.hpp>

#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/text/text.hpp"
#include "rayster/scene/box.hpp"

namespace rayster {

namespace {

std::vector<double> numbers_inside(pugi::xml_node element) {
  std::vector<double> numbers;
  for (Lines line(element.child_value(), ""); line.next();) {
    while (line.more()) numbers.push_back(line.number_or_nan());
  }
  return numbers;
}

// Moves the geometry's positions to about the origin, and returns what moves them back.
std::optional<glm::dmat4> recentre_geometry(pugi::xml_node geometry) {
  const pugi::xml_node mesh = geometry.child("mesh");
  if (!mesh) return glm::dmat4(1);
  const std::string link = mesh.child("vertices")
                               .find_child_by_attribute("input", "semantic", "POSITION")
                               .attribute("source")
                               .value();
  const pugi::xml_node source =
      mesh.find_child_by_attribute("source", "id", link.c_str() + (link.empty() ? 0 : 1));
  const pugi::xml_node array = source.child("float_array");
  const pugi::xml_node accessor = source.child("technique_common").child("accessor");
  std::string order;
  for (const pugi::xml_node param : accessor.children("param")) {
    order += param.attribute("name").value();
  }
  if (!array || order != "XYZ" || accessor.attribute("stride").as_int() != 3 ||
      accessor.attribute("offset").as_int() != 0) {
    return std::nullopt;
  }
  const std::vector<double> numbers = numbers_inside(array);
  Box box;
  for (std::size_t i = 0; i + 2 < numbers.size(); i += 3) {
    const glm::dvec3 point = glm::make_vec3(&numbers[i]);
    if (!glm::any(glm::isnan(point))) box.grow(point);
  }
  const glm::dvec3 center = box.empty() ? glm::dvec3(0) : box.center();
  std::string moved;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    moved += fmt::format("{:.9g} ", numbers[i] - center[static_cast<int>(i % 3)]);
  }
  array.text().set(moved.c_str());
  return glm::translate(glm::dmat4(1), center);
}

std::optional<glm::dmat4> parent_from_collada_node(pugi::xml_node node) {
  glm::dmat4 matrix(1);
  for (const pugi::xml_node step : node) {
    const std::string_view kind = step.name();
    if (kind == "lookat" || kind == "skew") return std::nullopt;
    if (kind != "matrix" && kind != "rotate" && kind != "translate" && kind != "scale") continue;
    const std::vector<double> values = numbers_inside(step);
    if (values.size() != (kind == "matrix" ? 16 : kind == "rotate" ? 4 : 3)) return std::nullopt;
    const glm::dvec3 vector = glm::make_vec3(values.data());
    if (kind == "matrix") {
      matrix *= glm::dmat4(glm::dmat4x3(glm::transpose(glm::make_mat4(values.data()))));
    } else if (kind == "translate") {
      matrix = glm::translate(matrix, vector);
    } else if (kind == "scale") {
      matrix = glm::scale(matrix, vector);
    } else if (vector != glm::dvec3(0)) {
      matrix = glm::rotate(matrix, glm::radians(values[3]), vector);
    }
  }
  return matrix;
}

// Geometries and nodes are given numbers for names, by which they are known when they come back.
struct Renamer : pugi::xml_tree_walker {
  std::map<std::string, std::pair<std::string, glm::dmat4>> originals;  // name and matrix
  std::vector<pugi::xml_node> found;

  bool for_each(pugi::xml_node& element) override {
    const std::string_view kind = element.name();
    if (kind == "geometry" || kind == "node") found.push_back(element);
    return true;
  }

  bool rename(pugi::xml_node element) {
    const auto matrix = std::string_view(element.name()) == "node"
                            ? parent_from_collada_node(element)
                            : recentre_geometry(element);
    if (!matrix) return false;
    const std::string number = fmt::format("${}$", originals.size());
    originals[number] = {element.attribute("name").value(), *matrix};
    element.remove_attribute("name");
    element.append_attribute("name") = number.c_str();
    return true;
  }

  bool restore(std::string& name, glm::dmat4& matrix) const {
    const auto entry = originals.find(name);
    if (entry != originals.end()) std::tie(name, matrix) = entry->second;
    return entry != originals.end();
  }
};

}  // namespace

std::optional<RawModel> import_far_collada(
    const std::string& text, const std::function<RawModel(const std::string&)>& import) {
  pugi::xml_document document;
  if (!document.load_string(text.c_str())) return std::nullopt;
  Renamer renamer;
  document.traverse(renamer);
  for (const pugi::xml_node element : renamer.found) {
    if (!renamer.rename(element)) return std::nullopt;
  }
  std::ostringstream copy;
  document.save(copy, "", pugi::format_raw | pugi::format_no_declaration);

  RawModel model = import(std::move(copy).str());
  for (RawMesh& mesh : model.meshes) {
    if (!renamer.restore(mesh.name, mesh.node_from_mesh)) return std::nullopt;
  }
  for (RawNode& node : model.nodes) {
    if (node.parent != RawNode::no_parent) {
      if (!renamer.restore(node.name, node.parent_from_node)) return std::nullopt;
      continue;
    }
    // The root only swaps axes, and scales by the unit.
    const pugi::xml_node unit = document.document_element().child("asset").child("unit");
    const double metres = parse_number(unit.attribute("meter").as_string("1")).value_or(0);
    if (!(metres > 0)) return std::nullopt;
    for (int axis = 0; axis < 3; ++axis) {
      node.parent_from_node[axis] = metres * glm::round(node.parent_from_node[axis] / metres);
    }
  }
  return model;
}

}  // namespace rayster

#else

std::optional<rayster::RawModel> rayster::import_far_collada(
    const std::string& /*text*/, const std::function<RawModel(const std::string&)>& /*import*/) {
  return std::nullopt;
}

#endif
