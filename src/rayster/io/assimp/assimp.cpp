#include "rayster/io/assimp/assimp.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <climits>

#include <assimp/cimport.h>
#include <assimp/config.h>

#include "rayster/io/assimp/assimp_transfer.hpp"
#include "rayster/io/assimp/child_process.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

struct AssimpFormat {
  const char* name;
  const char* ending;  // only one importer claims it, and then Assimp tries no other
};

// Assimp leaves out an object that it cannot read, goes on, and tells only its log.
struct AssimpLog {
  std::string damage, skipped;  // the first of each

  // As in "Error, T0: FBX-DOM (line 7, col 1) polygon vertex index out of range\n".
  void note(std::string_view line) {
    const auto has = [&](std::string_view words) { return line.find(words) != line.npos; };
    const bool error = line.starts_with("Error");
    if (has(": ")) line.remove_prefix(line.find(": ") + 2);
    line = line.substr(0, line.find('\n'));
    if (error && (has("FBX-Parser") || has("out of range"))) {
      if (damage.empty()) damage = line;
    } else if ((error && has("FBX-DOM")) || has("Unable to find geometry") ||
               has("Unable to resolve reference to instanced node")) {
      if (skipped.empty()) skipped = line;
    }
  }
};

class AssimpLibrary {
 public:
  // Nothing is freed, since the process ends next.
  AssimpModel import(const std::string& bytes, const AssimpFormat& format) const {
    static AssimpLog log;
    const aiLogStream stream{[](const char* line, char* /*user*/) { log.note(line); }, nullptr};
    attach_log_(&stream);
    aiPropertyStore* settings = make_settings_();
    set_(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    set_(settings, AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, 1);
    set_(settings, AI_CONFIG_IMPORT_FBX_READ_CAMERAS, 0);
    set_(settings, AI_CONFIG_IMPORT_FBX_READ_LIGHTS, 0);
    const aiScene* scene =
        import_(bytes.data(), static_cast<unsigned>(bytes.size()), 0, format.ending, settings);
    if (scene == nullptr || !log.damage.empty()) {
      std::string reason = scene == nullptr ? last_error_() : log.damage;
      std::ranges::replace(reason, '\n', ' ');
      throw input_error("cannot be read as {}: {}", format.name, reason);
    }
    AssimpModel model = model_of(*scene);
    model.skipped = log.skipped;
    return model;
  }

 private:
  template <typename Function>
  static Function* find(const char* name) {
    static void* const library = dlopen(RAYSTER_ASSIMP_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    void* function = library != nullptr ? dlsym(library, name) : nullptr;
    if (function == nullptr) {
      throw system_error("FBX and Collada files need Assimp's {}, which cannot be loaded",
                         RAYSTER_ASSIMP_LIBRARY);
    }
    return reinterpret_cast<Function*>(function);
  }

// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declaration
#define RAYSTER_FROM_ASSIMP(member, name) decltype(name)* member = find<decltype(name)>(#name)
  RAYSTER_FROM_ASSIMP(attach_log_, aiAttachLogStream);
  RAYSTER_FROM_ASSIMP(make_settings_, aiCreatePropertyStore);
  RAYSTER_FROM_ASSIMP(set_, aiSetImportPropertyInteger);
  RAYSTER_FROM_ASSIMP(import_, aiImportFileFromMemoryWithProperties);
  RAYSTER_FROM_ASSIMP(last_error_, aiGetErrorString);
#undef RAYSTER_FROM_ASSIMP
};

AssimpModel import_in_child(const std::string& bytes, const AssimpFormat& format,
                            const std::string& file) {
  if (bytes.empty()) throw input_error("{}: the file is empty", file);
  if (bytes.size() > INT_MAX) throw input_error("{}: a {} file of over 2 GiB", file, format.name);
  const AssimpLibrary library;
  const auto work = [&] {
    try {
      return pack_model(library.import(bytes, format));
    } catch (const InputError& error) {
      return pack_model({.refusal = error.what()});
    }
  };
  // Many times what the most tightly compressed sound file takes.
  const ChildLimits allowed{.seconds = 1 + static_cast<unsigned>(bytes.size() / 50'000),
                            .bytes = (std::size_t{1} << 29) + 2000 * bytes.size()};
  const ChildResult result = run_in_child(work, allowed);

  std::optional<AssimpModel> model;
  if (result.end == ChildResult::End::finished) model = unpack_model(result.output);
  if (model && model->refusal.empty()) return std::move(*model);
  if (model) throw input_error("{}: {}", file, model->refusal);
  const char* cause = "it crashes the importer";
  if (result.end == ChildResult::End::out_of_time) cause = "the importer does not come to its end";
  if (result.end == ChildResult::End::out_of_memory) cause = "it asks for too much memory";
  throw input_error("{}: cannot be read as {}: {}; it may be damaged, or hold a cycle of nodes",
                    file, format.name, cause);
}

SceneData read_with_assimp(const Path& path, const std::string& bytes, const AssimpFormat& format,
                           ImportContext& context) {
  const std::string file = path.string();
  AssimpModel model = import_in_child(bytes, format, file);
  if (!model.skipped.empty()) context.warn(file + ": a part is left out: " + model.skipped);
  if (model.has_points_or_lines) context.warn(file + ": points and lines are not drawn");
  if (model.has_animations && context.time) {
    context.warn(fmt::format("{}: {} animation is not played", file, format.name));
  }
  SceneData scene{.meshes = std::move(model.meshes),
                  .instances = std::move(model.instances),
                  .object_names = std::move(model.object_names)};
  std::vector<MaterialSource> sources;
  sources.reserve(model.materials.size());
  for (ClassicMaterial& material : model.materials) sources.push_back({std::move(material), path});
  set_materials(scene, sources, model.embedded, context);
  return scene;
}

}  // namespace

SceneData read_fbx(const Path& path, ImportContext& context) {
  std::string bytes = context.read(path);
  if (!bytes.starts_with("Kaydara FBX Binary"))
    bytes = decode_text(std::move(bytes), path.string());
  return read_with_assimp(path, bytes, {"FBX", "fbx"}, context);
}

SceneData read_collada(const Path& path, ImportContext& context) {
  std::string text = decode_text(context.read(path), path.string());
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
  return read_with_assimp(path, text, {"Collada", "dae"}, context);
}

}  // namespace rayster
