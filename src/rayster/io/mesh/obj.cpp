#include "rayster/io/mesh/obj.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/locate.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/mtl.hpp"
#include "rayster/io/mesh/polygons.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// x y z [w] [r g b [a]]. A colour is kept as it is written; a negative one means none.
void read_obj_position(Lines& line, Polygons& polygons) {
  polygons.positions.push_back(line.vec3());
  std::array<double, 4> extra{};
  std::size_t count = 0;
  while (line.more() && count < extra.size()) extra[count++] = line.number();
  if (count < 3) return;
  polygons.colors.resize(polygons.positions.size(), glm::vec4(-1));
  polygons.colors.back() = {glm::clamp(glm::dvec3(extra[0], extra[1], extra[2]), 0.0, 255.0), 1};
}

// Vertices get a pass of their own, since a face may use some that come after it.
void read_obj_vertices(Lines line, Polygons& polygons) {
  while (line.next()) {
    const std::string_view key = line.word();
    if (key == "v") {
      read_obj_position(line, polygons);
    } else if (key == "vn") {
      polygons.normals.emplace_back(line.vec3());
    } else if (key == "vt") {
      const double u = line.number();
      const glm::dvec2 uv(u, line.more() ? line.number() : 0);
      polygons.uvs.emplace_back(glm::clamp(uv, -limits::coordinate, limits::coordinate));
    }
    if (polygons.positions.size() > 3 * limits::triangles) line.fail(too_many_triangles());
  }
  if (!polygons.colors.empty()) polygons.colors.resize(polygons.positions.size(), glm::vec4(-1));
  decode_colors(polygons);
}

// All that an OBJ file says but for its vertices.
struct ObjFaces {
  std::vector<std::string> libraries;
  std::map<std::string, std::uint32_t> materials;  // numbered from 1; 0 is for faces with none
  bool has_points_or_lines = false;
  std::optional<std::string> unknown_statement;  // the first
};

class ObjFaceReader {
 public:
  ObjFaceReader(Lines line, Polygons& polygons, std::string unnamed)
      : line_(std::move(line)), polygons_(polygons), unnamed_(std::move(unnamed)) {}

  ObjFaces read() && {
    while (line_.next()) {
      const std::string_view key = line_.word();
      if (key == "f") {
        read_face();
      } else if (key == "v" || key == "vt" || key == "vn") {
        ++(key == "v" ? passed_.position : (key == "vt" ? passed_.uv : passed_.normal));
      } else {
        read_setting(key);
      }
    }
    return std::move(result_);
  }

 private:
  void read_setting(std::string_view key) {
    static const std::set<std::string_view> harmless{"vp",         "mg",       "lod",    "bevel",
                                                     "c_interp",   "d_interp", "maplib", "usemap",
                                                     "shadow_obj", "trace_obj"};
    if (key == "o" || key == "g") {
      if (key == "o") group_.clear();
      const std::string_view name = line_.rest();
      if (name.size() > limits::name_bytes) {  // an object's is repeated for each of its groups
        line_.fail(fmt::format("a name has at most {} bytes", limits::name_bytes));
      }
      (key == "o" ? object_ : group_) = name;
      part_is_stale_ = true;
    } else if (key == "usemtl") {
      auto& materials = result_.materials;
      style_.material = materials.emplace(line_.rest(), materials.size() + 1).first->second;
    } else if (key == "mtllib") {
      result_.libraries.emplace_back(line_.rest());
    } else if (key == "s") {
      const std::string group = lower_case(line_.word());
      style_.smoothing = group == "off" || group == "0"
                             ? Polygons::flat
                             : smoothing_.emplace(group, smoothing_.size() + 1).first->second;
    } else if (key == "p" || key == "l") {
      result_.has_points_or_lines = true;
    } else if (!harmless.contains(key) && !result_.unknown_statement) {
      result_.unknown_statement =
          fmt::format("{}: the statement {} is not read", line_.place(), excerpt(key));
    }
  }

  void read_face() {
    corners_.clear();
    while (line_.more()) corners_.push_back(read_corner(line_.word()));
    if (corners_.size() < 3) line_.expected("a face of three corners or more", "");
    if (std::exchange(part_is_stale_, false)) choose_part();
    if (const auto cause = polygons_.add_face(corners_, style_)) line_.fail(*cause);
  }

  // position[/[uv][/normal]]
  Polygons::Corner read_corner(std::string_view word) const {
    std::string_view rest = word;
    const auto index = [&](const char* list, std::int64_t passed, std::size_t count) {
      const auto length = static_cast<std::size_t>(std::ranges::find(rest, '/') - rest.begin());
      const std::string_view field = rest.substr(0, length);
      rest.remove_prefix(std::min(rest.size(), length + 1));
      if (field.empty()) return Polygons::none;
      const std::optional<std::int64_t> number = parse_integer(field);
      if (!number) line_.expected("a corner like 1, 1/2 or 1/2/3", word);
      const std::int64_t found = *number < 0 ? passed + *number : *number - 1;
      if (found < 0 || found >= static_cast<std::int64_t>(count)) {
        line_.fail(fmt::format("a face uses {} {}, and there are {}{}", list, *number,
                               *number < 0 ? passed : static_cast<std::int64_t>(count),
                               *number < 0 ? " before it" : ", counted from 1"));
      }
      return static_cast<std::uint32_t>(found);
    };
    const Polygons::Corner corner{index("vertex", passed_.position, polygons_.positions.size()),
                                  index("texture vertex", passed_.uv, polygons_.uvs.size()),
                                  index("normal", passed_.normal, polygons_.normals.size())};
    if (corner.position == Polygons::none || !rest.empty()) {
      line_.expected("a corner like 1, 1/2 or 1/2/3", word);
    }
    return corner;
  }

  // A name that comes again goes on with the same part.
  void choose_part() {
    std::string name = object_.empty() || object_ == group_ ? group_ : object_;
    if (!group_.empty() && name != group_) name += "/" + group_;
    const auto [entry, is_new] = parts_.try_emplace(name, parts_.size());
    if (parts_.size() > limits::instances) {
      line_.fail(fmt::format("more than the limit of {} objects", limits::instances));
    }
    if (is_new) polygons_.parts.push_back(name.empty() ? unnamed_ : name);
    style_.part = entry->second;
  }

  Lines line_;
  Polygons& polygons_;
  ObjFaces result_;
  Polygons::Corner passed_{0, 0, 0};  // how many of each stand above; negative indices count back
  Polygons::Style style_;
  std::string unnamed_, object_, group_;
  bool part_is_stale_ = true;
  std::map<std::string, std::uint32_t> parts_, smoothing_;
  std::vector<Polygons::Corner> corners_;
};

// A statement names one library with spaces in its name, or several.
std::vector<std::string> library_names(const std::string& statement) {
  std::vector<std::string> names;
  Lines words(statement, "");
  for (words.next(); words.more();) names.emplace_back(words.word());
  const auto is_library = [](const std::string& name) { return ending_of(name) == ".mtl"; };
  return std::ranges::all_of(names, is_library) ? names : std::vector{statement};
}

std::vector<MaterialSource> read_obj_materials(const Path& path, const ObjFaces& faces,
                                               const ClassicMaterial& plain,
                                               ImportContext& context) {
  std::vector<MaterialSource> sources(faces.materials.size() + 1, {plain, path});
  std::map<std::string, std::uint32_t> wanted = faces.materials;
  std::set<std::string> tried;
  std::set<Path> opened;
  bool all_found = true;
  for (const std::string& statement : faces.libraries) {
    for (const std::string& name : library_names(statement)) {
      if (!tried.insert(name).second) continue;
      Path library;
      std::string bytes;
      try {
        library = locate(path.parent_path(), name, Search::nearby);
        if (!opened.insert(real_path(library)).second) continue;
        bytes = context.read(library);
      } catch (const InputError& error) {
        context.warn(fmt::format("{}: materials are left out: {}", path.string(), error.what()));
        all_found = false;
        continue;
      }
      for (ClassicMaterial& material : parse_mtl(std::move(bytes), library.string())) {
        if (const auto entry = wanted.extract(material.name)) {
          sources[entry.mapped()] = {std::move(material), library};
        }
      }
    }
  }
  for (const auto& [name, index] : wanted) sources[index].material.name = name;
  // Blender's two words for no material.
  wanted.erase("None");
  wanted.erase("(null)");
  if (all_found && !wanted.empty()) {
    context.warn(fmt::format(
        "{}: no MTL file defines the material {}{}", path.string(), excerpt(wanted.begin()->first),
        wanted.size() > 1 ? fmt::format(", or {} more", wanted.size() - 1) : ""));
  }
  return sources;
}

// The text is let go before the meshes are made, to keep the peak of memory low.
ObjFaces parse_obj(const Path& path, Polygons& polygons, ImportContext& context) {
  const std::string text = decode_text(context.read(path), path.string());
  if (text.empty()) throw input_error("{}: the file is empty", path.string());
  const Lines lines(text, path.string());
  read_obj_vertices(lines, polygons);
  return ObjFaceReader(lines, polygons, path.stem().string()).read();
}

}  // namespace

SceneData read_obj(const Path& path, ImportContext& context) {
  Polygons polygons;
  const ObjFaces faces = parse_obj(path, polygons, context);
  if (polygons.triangles.empty()) {
    if (faces.unknown_statement) {
      throw input_error("{}, and the file holds no faces", *faces.unknown_statement);
    }
    throw input_error("{}: it holds no faces{}", path.string(),
                      polygons.positions.empty() ? "" : ", only points or lines");
  }
  const std::vector<MaterialSource> materials =
      read_obj_materials(path, faces, plain_material(!polygons.colors.empty()), context);
  if (faces.unknown_statement) context.warn(*faces.unknown_statement);
  if (faces.has_points_or_lines) {
    context.warn(fmt::format("{}: points and lines are not drawn", path.string()));
  }
  SceneData scene = scene_of(std::move(polygons));
  set_materials(scene, materials, {}, context);
  return scene;
}

}  // namespace rayster
