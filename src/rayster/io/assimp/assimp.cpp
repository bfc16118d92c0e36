#include "rayster/io/assimp/assimp.hpp"

#include <algorithm>
#include <climits>

#include "rayster/io/assimp/assimp_model.hpp"
#include "rayster/io/assimp/face_order.hpp"
#include "rayster/io/assimp/far_collada.hpp"
#include "rayster/io/assimp/helper_process.hpp"
#include "rayster/io/assimp/salvage.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

struct AssimpFormat {
  const char* name;
  const char* ending;
  std::optional<std::string> (*mended)(const std::string& bytes, const std::string& refusal,
                                       Repairs& repairs);
  std::optional<std::string> (*without_attributes)(const std::string& bytes);
};

HelperResult ask_helper(const std::string& bytes, const AssimpFormat& format,
                        const std::string& file) {
  // Many times what the most tightly compressed sound file takes.
  const HelperLimits allowed{.seconds = 1 + static_cast<unsigned>(bytes.size() / 50'000),
                             .bytes = (std::size_t{1} << 29) + 2000 * bytes.size()};
  return run_assimp_helper(bytes, format.ending, allowed, file);
}

bool is_model(const HelperResult& result) {
  return result.state == HelperState::finished && result.model.refusal.empty();
}

// Mends one fault after another, for as long as that changes what Assimp says.
std::optional<RawModel> import_mended(std::string bytes, std::string refusal,
                                      const AssimpFormat& format, const std::string& file,
                                      Repairs& repairs) {
  Repairs made = repairs;
  for (int tries = 0; tries < 8; ++tries) {
    std::optional<std::string> mended = format.mended(bytes, refusal, made);
    if (!mended || mended->size() > INT_MAX) break;
    HelperResult result = ask_helper(*mended, format, file);
    if (is_model(result)) {
      repairs = made;
      return std::move(result.model);
    }
    if (result.state != HelperState::finished || result.model.refusal == refusal) break;
    bytes = std::move(*mended);
    refusal = result.model.refusal;
  }
  return std::nullopt;
}

RawModel import_in_helper(const std::string& bytes, const AssimpFormat& format,
                          const std::string& file, Repairs& repairs) {
  if (bytes.empty()) throw input_error("{}: the file is empty", file);
  if (bytes.size() > INT_MAX) throw input_error("{}: a {} file of over 2 GiB", file, format.name);
  HelperResult result = ask_helper(bytes, format, file);
  if (result.state == HelperState::finished) {
    const std::string& refusal = result.model.refusal;
    if (refusal.empty()) return std::move(result.model);
    if (auto model = import_mended(bytes, refusal, format, file, repairs)) return std::move(*model);
    if (const auto bare = format.without_attributes(bytes)) {
      HelperResult again = ask_helper(*bare, format, file);
      if (is_model(again)) {
        again.model.skipped = "all normals, UVs and vertex colours, since: " + refusal;
        return std::move(again.model);
      }
    }
    throw input_error("{}: cannot be read as {}: {}", file, format.name, refusal);
  }
  const char* cause = "it crashes the importer";
  if (result.state == HelperState::out_of_time) cause = "the importer does not come to its end";
  if (result.state == HelperState::out_of_memory) cause = "it asks for too much memory";
  throw input_error("{}: cannot be read as {}: {}; it may be damaged, or hold a cycle of nodes",
                    file, format.name, cause);
}

SceneData scene_of_import(RawModel model, const Repairs& repairs, std::optional<double> rounding,
                          const Path& path, const AssimpFormat& format, ImportContext& context) {
  const std::string file = path.string();
  if (!model.skipped.empty()) context.warn(file + ": a part is left out: " + model.skipped);
  if (model.has_animations && context.time) {
    context.warn(fmt::format("{}: {} animation is not played", file, format.name));
  }
  SceneData scene = scene_of(std::move(model), repairs, path, context);
  if (rounding) {
    context.warn(fmt::format(
        "{}: it lies far from its origin and {} is read in single precision, so its vertices may "
        "have moved by up to {:.2g} m; save it as OBJ or PLY, or nearer to the origin",
        file, format.name, *rounding));
  }
  return scene;
}

// Assimp reads "nan", but not what Microsoft's C library prints for one.
void respell_nans(std::string& text) {
  for (const std::string_view mark : {"nan(", "1.#"}) {
    for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark, at + 1)) {
      const std::string_view near = std::string_view(text).substr(at, 24);
      const std::size_t length = near.find_first_of(" \t\n,<");
      if (at == 0 || length == near.npos || !spells_non_finite(near.substr(0, length))) continue;
      if (std::string_view(" \t\n,>-").find(text[at - 1]) == std::string_view::npos) continue;
      text.replace(at, length, fmt::format("{:{}}", "nan", length));
    }
  }
}

// Assimp paints a Collada mesh that has no material with the one whose id sorts first. That is then
// this one.
constexpr std::string_view spare_material = "!spare";

void add_spare_material(std::string& collada) {
  const std::size_t end = collada.rfind("</COLLADA");
  if (end == std::string::npos || collada.find("<material") == std::string::npos) return;
  collada.insert(end, fmt::format(R"(<library_effects><effect id="{0}"/></library_effects>)"
                                  R"(<library_materials><material id="{0}" name="{0}">)"
                                  R"(<instance_effect url="#{0}"/></material></library_materials>)",
                                  spare_material));
}

void settle_spare_material(RawModel& model) {
  if (model.materials.empty() || model.materials[0].name != spare_material) return;
  if (std::ranges::count(model.meshes, 0U, &RawMesh::material) > 0) {
    model.materials[0] = {.name = "DefaultMaterial"};  // as Assimp calls its own
    return;
  }
  model.materials.erase(model.materials.begin());
  for (RawMesh& mesh : model.meshes) --mesh.material;
}

}  // namespace

SceneData read_fbx(const Path& path, ImportContext& context) {
  std::string bytes = context.read(path);
  if (!bytes.starts_with("Kaydara FBX Binary")) {
    bytes = decode_text(std::move(bytes), path.string());
    respell_nans(bytes);
  }
  const AssimpFormat format{"FBX", "fbx", fbx_mended, fbx_without_attributes};
  Repairs repairs;
  RawModel model = import_in_helper(bytes, format, path.string(), repairs);
  const auto is_split = [](const RawNode& node) { return node.meshes.size() > 1; };
  if (const auto copy =
          std::ranges::any_of(model.nodes, is_split) ? fbx_unsplit(bytes) : std::nullopt) {
    const HelperResult unsplit = ask_helper(*copy, format, path.string());
    if (is_model(unsplit)) find_face_orders(model, unsplit.model);
  }
  const std::optional<double> rounding = visible_rounding(model);
  return scene_of_import(std::move(model), repairs, rounding, path, format, context);
}

SceneData read_collada(const Path& path, ImportContext& context) {
  std::string text = decode_text(context.read(path), path.string());
  if (const std::size_t hole = text.find("<ph>"); hole != std::string::npos) {
    throw input_error("{}: line {}: a polygon with a hole is not read; save the model as triangles",
                      path.string(), 1 + std::count(text.data(), text.data() + hole, '\n'));
  }
  respell_nans(text);
  // The declaration may name an encoding that the text is no longer in.
  const std::size_t start = std::min(text.find('<'), text.size());
  if (const std::size_t end = text.find("?>", start);
      text.compare(start, 6, "<?xml ") == 0 && end != std::string::npos) {
    text.erase(0, end + 2);
  }
  // Assimp fails on numbers that are indented inside their element.
  const auto blank_after_tag = [](char kept, char next) {
    return kept == '>' && (next == ' ' || next == '\t' || next == '\n');
  };
  std::size_t size = 0;
  for (const char c : text) {
    if (size == 0 || !blank_after_tag(text[size - 1], c)) text[size++] = c;
  }
  text.resize(size);
  const AssimpFormat format{"Collada", "dae", collada_mended, collada_without_attributes};
  if (has_negative_vertex_index(text)) {
    throw input_error("{}: a face's index of a vertex is negative", path.string());
  }
  add_spare_material(text);
  Repairs repairs;
  const auto import = [&](const std::string& bytes) {
    RawModel imported = import_in_helper(bytes, format, path.string(), repairs);
    settle_spare_material(imported);
    return imported;
  };
  RawModel model = import(text);
  std::optional<double> rounding = visible_rounding(model);
  if (auto exact = rounding ? import_far_collada(text, import) : std::nullopt) {
    model = std::move(*exact);
    rounding.reset();
  }
  return scene_of_import(std::move(model), repairs, rounding, path, format, context);
}

}  // namespace rayster
