#include "rayster/io/three_mf/three_mf.hpp"

#if defined(RAYSTER_HAS_ZIP) && defined(RAYSTER_HAS_PUGIXML)

#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/placement.hpp"
#include "rayster/io/text/text.hpp"
#include "rayster/io/three_mf/properties.hpp"

namespace rayster::three_mf {

namespace {

constexpr std::size_t deepest_components = 64;

std::string root_part_name(Package& package) {
  if (package.has("/_rels/.rels")) {
    const XmlPart links(package, "/_rels/.rels");
    for (const pugi::xml_node link : children(links.root(), "Relationship")) {
      if (!attribute(link, "Type").ends_with("/3dmodel")) continue;
      return std::string(attribute(link, "Target"));
    }
  }
  return "/3D/3dmodel.model";
}

double millimetres_in(std::string_view unit) {
  static const std::map<std::string_view, double> units{
      {"", 1},        {"micron", 1e-3}, {"millimeter", 1}, {"centimeter", 10},
      {"inch", 25.4}, {"foot", 304.8},  {"meter", 1000}};
  const auto entry = units.find(unit);
  if (entry == units.end()) throw input_error("{} is not a unit", excerpt(unit));
  return entry->second;
}

// The file's rows act on row vectors, so they are GLM's columns.
glm::dmat4 transform_of(pugi::xml_node reference) {
  const std::vector<double> numbers = numbers_in(attribute(reference, "transform"));
  if (numbers.empty()) return glm::dmat4(1);
  if (numbers.size() != 12) throw input_error("a transform has {} numbers, not 12", numbers.size());
  return {glm::make_mat4x3(numbers.data())};
}

// Makes the polygons of a <mesh>.
class PaintedMesh {
 public:
  PaintedMesh(Palette& palette, const PaintGroups& groups, Repairs& repairs)
      : palette_(palette), groups_(groups), repairs_(repairs) {}

  Polygons read(pugi::xml_node object, pugi::xml_node mesh) && {
    polygons_.parts = {std::string(attribute(object, "name"))};
    for (const pugi::xml_node vertex : children(child(mesh, "vertices"), "vertex")) {
      polygons_.positions.push_back(repairs_.position(
          {number_in(vertex, "x"), number_in(vertex, "y"), number_in(vertex, "z")}));
    }
    vertices_ = polygons_.positions.size();
    const double group = number_in(object, "pid"), index = number_in(object, "pindex");
    if (!std::isnan(group)) usual_ = palette_.find(groups_, group, std::isnan(index) ? 0 : index);
    for (const pugi::xml_node triangle : children(child(mesh, "triangles"), "triangle")) {
      add_triangle(triangle, group);
    }
    if (child(mesh, "beamlattice")) repairs_.note(Damage::points_or_lines);
    repairs_.mend(polygons_);
    return std::move(polygons_);
  }

 private:
  void add_triangle(pugi::xml_node triangle, double usual_group) {
    const double own_group = number_in(triangle, "pid");
    const double group = std::isnan(own_group) ? usual_group : own_group;
    std::array<Paint, 3> paints{usual_};
    std::array<Polygons::Corner, 3> corners;
    for (int i = 0; i < 3; ++i) {
      const double index = number_in(triangle, std::array{"p1", "p2", "p3"}[i]);
      paints[i] = std::isnan(index) ? paints[0] : palette_.find(groups_, group, index);
      corners[i] = corner_of(attribute(triangle, std::array{"v1", "v2", "v3"}[i]), paints[i]);
    }
    const Polygons::Style style{.material = paints[0].material, .smoothing = Polygons::flat};
    if (const auto cause = polygons_.add_face(corners, style)) throw input_error("{}", *cause);
  }

  Polygons::Corner corner_of(std::string_view word, const Paint& paint) {
    const auto vertex = static_cast<std::size_t>(parse_integer(word).value_or(-1));
    if (vertex >= vertices_) {
      throw input_error("triangle {}: it uses vertex {}, and there are {}, counted from 0",
                        polygons_.triangles.size() + 1, excerpt(word), vertices_);
    }
    if (std::isnan(polygons_.positions[vertex].x)) {
      throw input_error("vertex {}: {}", vertex, not_a_coordinate());
    }
    Polygons::Corner corner{static_cast<std::uint32_t>(vertex)};
    if (paint.uv) {
      corner.uv = static_cast<std::uint32_t>(polygons_.uvs.size());
      polygons_.uvs.push_back(*paint.uv);
    }
    if (const auto color = paint.color) {
      // Colours belong to positions, so a vertex is repeated for each that it has.
      const auto [entry, is_new] =
          colored_.try_emplace({vertex, color->r, color->g, color->b}, polygons_.positions.size());
      if (is_new) {
        polygons_.colors.resize(polygons_.positions.size(), glm::vec4(1));
        polygons_.colors.push_back(*color);
        polygons_.positions.push_back(polygons_.positions[vertex]);
      }
      corner.position = entry->second;
    }
    return corner;
  }

  Palette& palette_;
  const PaintGroups& groups_;
  Repairs& repairs_;
  Polygons polygons_;
  std::size_t vertices_ = 0;
  Paint usual_;
  std::map<std::tuple<std::size_t, float, float, float>, std::uint32_t> colored_;
};

class ModelReader {
 public:
  ModelReader(std::string_view bytes, const Path& path, ImportContext& context)
      : package_(bytes), palette_(package_, path, repairs_, context), placement_(repairs_) {}

  SceneData read_geometry() {
    Part& root = part_called(root_part_name(package_));
    std::size_t placed = 0;
    for (const pugi::xml_node item : children(child(root.xml.root(), "build"), "item")) {
      const Component component = component_of(root, item, 0);
      placed += component.object->placed;
      if (placed > limits::instances) {
        throw input_error("more than the limit of {} instances", limits::instances);
      }
      placement_.start_object(std::string(attribute(component.object->node, "name")),
                              component.parent_from_object);
      place(component, glm::dmat4(1));
    }
    return std::move(placement_).scene();
  }

  void dress(SceneData& scene, const Path& path, ImportContext& context) {
    repairs_.report(path.string(), context.warn);
    set_materials(scene, std::move(palette_.materials), palette_.images, context);
  }

 private:
  struct Object;
  struct Component {
    const Object* object;
    glm::dmat4 parent_from_object;
  };
  struct Object {
    pugi::xml_node node;
    std::optional<Instance> mesh;
    std::vector<Component> components;
    std::size_t placed = 0;  // it and all below it; 0 until it has been read
    std::size_t levels = 0;
  };
  struct Part {
    XmlPart xml;
    double millimetres = millimetres_in(attribute(xml.root(), "unit"));
    PaintGroups groups;
    std::map<std::string_view, Object> objects;  // by id

    Part(Package& package, const std::string& name) : xml(package, name) {}
  };

  Part& part_called(const std::string& name) {
    const auto [entry, is_new] = parts_.try_emplace(lower_case(name), package_, name);
    Part& part = entry->second;
    if (!is_new) return part;
    const pugi::xml_node resources = child(part.xml.root(), "resources");
    part.groups = palette_.read_groups(resources);
    for (const pugi::xml_node node : children(resources, "object")) {
      part.objects[attribute(node, "id")].node = node;
    }
    return part;
  }

  // `reference` is an <item> or a <component> in `from`.
  Component component_of(Part& from, pugi::xml_node reference, std::size_t depth) {
    const std::string path(attribute(reference, "path"));
    Part& part = path.empty() ? from : part_called(path);
    const std::string_view id = attribute(reference, "objectid");
    const auto entry = part.objects.find(id);
    if (entry == part.objects.end()) throw input_error("object {} is not there", excerpt(id));
    Object& object = entry->second;
    if (depth + object.levels > deepest_components) {
      throw input_error("object {}: its components form a cycle, or are over {} deep", excerpt(id),
                        deepest_components);
    }
    if (object.placed == 0) read_object(part, object, depth);
    const glm::dmat3 scale(part.millimetres / from.millimetres);
    return {&object, transform_of(reference) * glm::dmat4(scale)};
  }

  void read_object(Part& part, Object& object, std::size_t depth) {
    std::size_t placed = 1;
    for (const pugi::xml_node node : children(child(object.node, "components"), "component")) {
      const Component below = component_of(part, node, depth + 1);
      object.components.push_back(below);
      placed = std::min(placed + below.object->placed, limits::instances + 1);
      object.levels = std::max(object.levels, below.object->levels + 1);
    }
    try {
      if (const pugi::xml_node mesh = child(object.node, "mesh")) {
        object.mesh = placement_.add_mesh(
            scene_of(PaintedMesh(palette_, part.groups, repairs_).read(object.node, mesh)));
      }
    } catch (const InputError& error) {
      throw input_error("object {}: {}", excerpt(attribute(object.node, "id")), error.what());
    }
    object.placed = placed;
  }

  void place(const Component& component, const glm::dmat4& world_from_parent) {
    const glm::dmat4 world_from_object = world_from_parent * component.parent_from_object;
    if (const auto& mesh = component.object->mesh) placement_.place(*mesh, world_from_object);
    for (const Component& below : component.object->components) place(below, world_from_object);
  }

  Package package_;
  Repairs repairs_;
  Palette palette_;
  Placement placement_;
  std::map<std::string, Part> parts_;
};

}  // namespace

}  // namespace rayster::three_mf

rayster::SceneData rayster::read_3mf(const Path& path, ImportContext& context) {
  const std::string bytes = context.read(path);
  std::optional<three_mf::ModelReader> reader;
  SceneData scene;
  try {
    if (bytes.empty()) throw input_error("the file is empty");
    scene = reader.emplace(bytes, path, context).read_geometry();
  } catch (const InputError& error) {
    throw input_error("{}: {}", path.string(), error.what());
  }
  reader->dress(scene, path, context);
  return scene;
}

#else

rayster::SceneData rayster::read_3mf(const Path& path, ImportContext& /*context*/) {
  throw input_error("{}: this build reads no 3MF, for which it needs libzip and pugixml",
                    path.string());
}

#endif
