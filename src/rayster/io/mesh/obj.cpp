#include "rayster/io/mesh/obj.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/locate.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/material/mtl.hpp"
#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// x y z [w] [r g b [a]]. A colour is kept as it is written.
void read_obj_position(Lines& line, Polygons& polygons, Repairs& repairs) {
  const Spot spot{"line", line.line_number()};
  polygons.positions.push_back(
      repairs.position({line.any_number(), line.any_number(), line.any_number()}, spot));
  std::array<double, 4> extra{};
  std::size_t count = 0;
  while (line.more() && count < extra.size()) extra[count++] = line.any_number();
  if (count < 3) return;
  polygons.colors.resize(polygons.positions.size(), no_color);
  polygons.colors.back() = repairs.color({extra[0], extra[1], extra[2]}, spot);
}

// Vertices get a pass of their own, since a face may use some that come after it.
void read_obj_vertices(Lines line, Polygons& polygons, Repairs& repairs) {
  while (line.next()) {
    const std::string_view key = line.word();
    if (key == "v") {
      read_obj_position(line, polygons, repairs);
    } else if (key == "vn") {
      polygons.normals.push_back(repairs.normal(line.vec3_or_nan(), {"line", line.line_number()}));
    } else if (key == "vt") {
      const glm::dvec2 uv{line.number_or_nan(), line.more() ? line.number_or_nan() : 0};
      polygons.uvs.push_back(repairs.uv(uv, {"line", line.line_number()}));
    }
    if (polygons.positions.size() > 3 * limits::triangles) line.fail(too_many_triangles());
  }
  if (!polygons.colors.empty()) polygons.colors.resize(polygons.positions.size(), no_color);
  decode_colors(polygons.colors, repairs);
}

// Reads that vertex again, to say what is wrong with it in its own line.
[[noreturn]] void refuse_obj_vertex(Lines line, std::size_t index) {
  while (line.next() && (line.word() != "v" || index-- > 0)) {
  }
  line.vec3();
  line.fail(not_a_coordinate());
}

// All that an OBJ file says but for its vertices.
struct ObjFaces {
  std::vector<std::string> libraries;
  std::map<std::string, std::uint32_t> materials;  // numbered from 1; 0 is for faces with none
  std::optional<std::string> unknown_statement;    // the first
};

class ObjFaceReader {
 public:
  ObjFaceReader(Lines line, Polygons& polygons, Repairs& repairs, std::string unnamed)
      : start_(line),
        line_(std::move(line)),
        polygons_(polygons),
        repairs_(repairs),
        has_damaged_vertex_(repairs.has(Damage::unused_vertex)),
        unnamed_(std::move(unnamed)) {}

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
      repairs_.note(Damage::points_or_lines);
    } else if (!harmless.contains(key) && !result_.unknown_statement) {
      result_.unknown_statement =
          fmt::format("{}: the statement {} is not read", line_.place(), excerpt(key));
    }
  }

  void read_face() {
    corners_.clear();
    while (line_.more()) corners_.push_back(read_corner(line_.word()));
    if (corners_.size() < 3) {
      repairs_.note(Damage::points_or_lines, {"line", line_.line_number()});
      return;
    }
    if (std::exchange(part_is_stale_, false)) choose_part();
    if (const auto cause = polygons_.add_face(corners_, style_)) line_.fail(*cause);
  }

  // position[/[uv][/normal]]
  Polygons::Corner read_corner(std::string_view word) {
    std::string_view rest = word;
    const auto index = [&](std::int64_t passed, std::size_t count, std::optional<Damage> mendable) {
      const auto length = static_cast<std::size_t>(std::ranges::find(rest, '/') - rest.begin());
      const std::string_view field = rest.substr(0, length);
      rest.remove_prefix(std::min(rest.size(), length + 1));
      if (field.empty()) return Polygons::none;
      std::optional<std::int64_t> number = parse_integer(field);
      if (!number && !mendable) line_.expected("a corner like 1, 1/2 or 1/2/3", word);
      if (!number) number = 0;  // which leads nowhere
      const std::int64_t found = *number < 0 ? passed + *number : *number - 1;
      if (found >= 0 && found < static_cast<std::int64_t>(count)) {
        return static_cast<std::uint32_t>(found);
      }
      if (!mendable) {
        line_.fail(fmt::format("a face uses vertex {}, and there are {}{}", *number,
                               *number < 0 ? passed : static_cast<std::int64_t>(count),
                               *number < 0 ? " before it" : ", counted from 1"));
      }
      repairs_.note(*mendable, {"line", line_.line_number()});
      return Polygons::none;
    };
    const Polygons::Corner corner{index(passed_.position, polygons_.positions.size(), std::nullopt),
                                  index(passed_.uv, polygons_.uvs.size(), Damage::uv),
                                  index(passed_.normal, polygons_.normals.size(), Damage::normal)};
    if (corner.position == Polygons::none || !rest.empty()) {
      line_.expected("a corner like 1, 1/2 or 1/2/3", word);
    }
    if (has_damaged_vertex_ && std::isnan(polygons_.positions[corner.position].x)) {
      refuse_obj_vertex(start_, corner.position);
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

  Lines start_, line_;
  Polygons& polygons_;
  Repairs& repairs_;
  bool has_damaged_vertex_;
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
      std::vector<ClassicMaterial> materials;
      try {
        library = locate(path.parent_path(), name, Search::nearby);
        if (!opened.insert(real_path(library)).second) continue;
        materials = parse_mtl(context.read(library), library.string(), context.warn);
      } catch (const InputError& error) {
        context.warn(fmt::format("{}: materials are left out: {}", path.string(), error.what()));
        all_found = false;
        continue;
      }
      for (ClassicMaterial& material : materials) {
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
ObjFaces parse_obj(const Path& path, Polygons& polygons, Repairs& repairs, ImportContext& context) {
  const std::string text = decode_text(context.read(path), path.string());
  if (text.empty()) throw input_error("{}: the file is empty", path.string());
  const Lines lines(text, path.string());
  read_obj_vertices(lines, polygons, repairs);
  return ObjFaceReader(lines, polygons, repairs, without_gz(path).stem().string()).read();
}

// One grey on every vertex would only darken the materials. Those that state no colour are white
// under vertex colours.
void settle_obj_colors(Polygons& polygons, std::vector<MaterialSource>& sources) {
  if (polygons.colors.empty()) return;
  const auto is_painted = [](const MaterialSource& source) {
    return source.material.factors.diffuse.value_or(glm::dvec3(1)) != glm::dvec3(1);
  };
  if (is_filler(polygons.colors) && std::ranges::any_of(sources, is_painted)) {
    polygons.colors.clear();
    sources[0].material = plain_material(false);
    return;
  }
  for (MaterialSource& source : sources) {
    if (!source.material.factors.diffuse) source.material.factors.diffuse = glm::dvec3(1);
  }
}

}  // namespace

SceneData read_obj(const Path& path, ImportContext& context) {
  Polygons polygons;
  Repairs repairs;
  const ObjFaces faces = parse_obj(path, polygons, repairs, context);
  if (polygons.triangles.empty()) {
    if (faces.unknown_statement) {
      throw input_error("{}, and the file holds no faces", *faces.unknown_statement);
    }
    throw input_error("{}: it holds no faces{}", path.string(),
                      polygons.positions.empty() ? "" : ", only points or lines");
  }
  std::vector<MaterialSource> materials =
      read_obj_materials(path, faces, plain_material(!polygons.colors.empty()), context);
  if (faces.unknown_statement) context.warn(*faces.unknown_statement);
  repairs.report(path.string(), context.warn);
  repairs.mend(polygons);
  settle_obj_colors(polygons, materials);
  SceneData scene = scene_of(std::move(polygons));
  set_materials(scene, std::move(materials), {}, context);
  return scene;
}

}  // namespace rayster
