#include "rayster/io/assimp/salvage.hpp"

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#ifdef RAYSTER_HAS_PUGIXML
#include <pugixml.hpp>
#endif

#include "rayster/io/mesh/lines.hpp"

namespace rayster {

namespace {

constexpr std::string_view fbx_layer = "LayerElement";

// Assimp passes over layers of a kind that it does not know. The names keep their length, so that a
// binary file's offsets hold.
std::optional<std::string> fbx_without(const std::string& bytes,
                                       std::initializer_list<std::string_view> kinds) {
  std::string copy = bytes;
  for (std::size_t at = 0; (at = copy.find(fbx_layer, at)) != std::string::npos;) {
    at += fbx_layer.size();
    for (const std::string_view kind : kinds) {
      if (copy.compare(at, kind.size(), kind) == 0) copy[at] = 'X';
    }
  }
  return copy != bytes ? std::optional(copy) : std::nullopt;
}

// From "(TOK_KEY, offset 0x1f3)" or "(TOK_KEY, line 31, col 8)"; 0 if it has neither.
std::size_t place_of_refusal(const std::string& bytes, const std::string& refusal) {
  if (const std::size_t at = refusal.find("offset 0x"); at != std::string::npos) {
    return std::strtoull(&refusal[at + 9], nullptr, 16);
  }
  const std::size_t at = refusal.find("line ");
  std::size_t line = at == std::string::npos ? 0 : std::strtoull(&refusal[at + 5], nullptr, 10);
  std::size_t end = 0;
  for (; line > 0 && end != std::string::npos; --line) end = bytes.find('\n', end + 1);
  return end;
}

}  // namespace

std::optional<std::string> fbx_mended(const std::string& bytes, const std::string& refusal,
                                      Repairs& repairs) {
  const std::size_t layer = bytes.rfind(fbx_layer, place_of_refusal(bytes, refusal));
  if (layer == std::string::npos) return std::nullopt;
  const std::size_t at = layer + fbx_layer.size();
  constexpr std::pair<std::string_view, Damage> kinds[] = {
      {"Normal", Damage::normal}, {"Tangent", Damage::normal}, {"Binormal", Damage::normal},
      {"UV", Damage::uv},         {"Color", Damage::color},    {"Material", Damage::material}};
  for (const auto& [kind, damage] : kinds) {
    if (bytes.compare(at, kind.size(), kind) != 0) continue;
    repairs.note(damage);
    std::string copy = bytes;
    copy[at] = 'X';
    return copy;
  }
  return std::nullopt;
}

std::optional<std::string> fbx_without_attributes(const std::string& bytes) {
  return fbx_without(bytes, {"Normal", "UV", "Color", "Tangent", "Binormal"});
}

std::optional<std::string> fbx_unsplit(const std::string& bytes) {
  return fbx_without(bytes, {"Normal", "UV", "Color", "Tangent", "Binormal", "Material"});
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

std::vector<pugi::xml_node> meshes_in(const pugi::xml_document& document) {
  std::vector<pugi::xml_node> meshes;
  for (const pugi::xml_node library : document.document_element().children("library_geometries")) {
    for (const pugi::xml_node geometry : library) meshes.push_back(geometry.child("mesh"));
  }
  return meshes;
}

std::string text_of(const pugi::xml_document& document) {
  std::ostringstream copy;
  document.save(copy, "", pugi::format_raw | pugi::format_no_declaration);
  return std::move(copy).str();
}

std::vector<std::string_view> words_inside(pugi::xml_node element) {
  std::vector<std::string_view> words;
  for (Lines line(element.child_value(), ""); line.next();) {
    while (line.more()) words.push_back(line.word());
  }
  return words;
}

std::string_view number_or_nan(std::string_view word) {
  Lines line(word, "");
  return line.next() && line.number_if_any() ? word : "nan";
}

// How many indices the <p> of these faces hold for each corner.
std::size_t corner_stride(pugi::xml_node faces) {
  std::size_t stride = 1;
  for (const pugi::xml_node input : faces.children("input")) {
    stride = std::max<std::size_t>(stride, input.attribute("offset").as_uint() + std::size_t{1});
  }
  return stride;
}

class ColladaMeshMender {
 public:
  explicit ColladaMeshMender(Repairs& repairs) : repairs_(repairs) {}

  void mend(pugi::xml_node mesh) && {
    for (const pugi::xml_node source : mesh.children("source")) {
      sources_[std::string("#") + source.attribute("id").value()].node = source;
    }
    const pugi::xml_node vertices = mesh.child("vertices");
    const Source& positions =
        sources_[vertices.find_child_by_attribute("input", "semantic", "POSITION")
                     .attribute("source")
                     .value()];
    drop_short_inputs(vertices, accessor_of(positions).attribute("count").as_uint());
    for (const pugi::xml_node faces : mesh) {
      const auto inputs = faces.children("input");
      if (!faces.child("p") || std::distance(inputs.begin(), inputs.end()) > most_inputs) continue;
      const std::size_t stride = corner_stride(faces);
      drop_short_inputs(faces, 1);
      mend_indices(faces, stride);
    }
  }

 private:
  struct Source {
    pugi::xml_node node;
    std::optional<std::size_t> count;  // of its own elements, once one of NaN follows them
  };

  static pugi::xml_node accessor_of(const Source& source) {
    return source.node.child("technique_common").child("accessor");
  }

  static std::optional<Damage> damage_of(pugi::xml_node input) {
    const std::string_view semantic = input.attribute("semantic").value();
    if (semantic == "VERTEX" || semantic == "POSITION") return std::nullopt;
    if (semantic == "COLOR") return Damage::color;
    return semantic == "TEXCOORD" ? Damage::uv : Damage::normal;
  }

  // The number of elements that `input` can pick from, which is also the index of the NaN.
  std::size_t count_for(pugi::xml_node input) {
    Source& source = sources_[input.attribute("source").value()];
    if (source.count) return *source.count;
    const pugi::xml_node array = source.node.child("float_array"), accessor = accessor_of(source);
    const std::vector<std::string_view> words = words_inside(array);
    const std::size_t stride = accessor.attribute("stride").as_uint(1);
    const std::size_t offset = accessor.attribute("offset").as_uint();
    if (stride == 0 || offset + stride > words.size()) return source.count.emplace(0);
    const std::size_t count = std::min<std::size_t>(accessor.attribute("count").as_uint(),
                                                    (words.size() - offset) / stride);
    const std::size_t own = offset + count * stride;
    std::string numbers;
    for (std::size_t i = 0; i < own + stride; ++i) {
      const std::string_view number = i < own ? number_or_nan(words[i]) : "nan";
      if (i < own && number == "nan") repairs_.note(damage_of(input).value_or(Damage::normal));
      numbers.append(number).append(" ");
    }
    array.text().set(numbers.c_str());
    array.attribute("count") = own + stride;
    accessor.attribute("count") = count + 1;
    return source.count.emplace(count);
  }

  void drop_short_inputs(pugi::xml_node list, std::size_t least) {
    std::vector<pugi::xml_node> dropped;
    for (const pugi::xml_node input : list.children("input")) {
      const std::optional<Damage> damage = damage_of(input);
      if (!damage || count_for(input) >= least) continue;
      repairs_.note(*damage);
      dropped.push_back(input);
    }
    for (const pugi::xml_node input : dropped) list.remove_child(input);
  }

  // Inputs may share an index, so each gets one of its own.
  void mend_indices(pugi::xml_node faces, std::size_t stride) {
    struct Column {
      std::size_t offset, count;
      std::optional<Damage> damage;
    };
    std::vector<Column> columns;
    for (const pugi::xml_node input : faces.children("input")) {
      const std::optional<Damage> damage = damage_of(input);
      columns.push_back(
          {input.attribute("offset").as_uint(), damage ? count_for(input) : 0, damage});
      input.attribute("offset") = columns.size() - 1;
    }
    for (const pugi::xml_node indices : faces.children("p")) {
      const std::vector<std::string_view> words = words_inside(indices);
      std::string mended;
      for (std::size_t first = 0; first + stride <= words.size(); first += stride) {
        for (const auto& [offset, count, damage] : columns) {
          const std::string_view word = words[first + offset];
          if (damage && static_cast<std::size_t>(parse_integer(word).value_or(-1)) >= count) {
            repairs_.note(*damage);
            mended.append(std::to_string(count)).append(" ");
          } else {
            mended.append(word).append(" ");
          }
        }
      }
      indices.text().set(mended.c_str());
    }
  }

  static constexpr int most_inputs = 32;  // which bounds how much the text grows

  Repairs& repairs_;
  std::map<std::string, Source> sources_;
};

struct ColladaEffectMender : pugi::xml_tree_walker {
  std::vector<pugi::xml_node> values;

  bool for_each(pugi::xml_node& element) override {
    const std::string_view kind = element.name();
    if (kind == "color" || kind == "float") values.push_back(element);
    return true;
  }

  static void mend(pugi::xml_node value, Repairs& repairs) {
    std::vector<std::string_view> words = words_inside(value);
    if (words.size() == 3) words.emplace_back("1");  // a colour with no alpha
    words.resize(std::string_view(value.name()) == "color" ? 4 : 1);
    std::ranges::transform(words, words.begin(), number_or_nan);
    const std::string numbers = fmt::format("{}", fmt::join(words, " "));
    if (numbers.find("nan") != std::string::npos) repairs.note(Damage::material);
    value.text().set(numbers.c_str());
  }
};

}  // namespace

std::optional<std::string> collada_mended(const std::string& text, const std::string& /*refusal*/,
                                          Repairs& repairs) {
  pugi::xml_document document;
  if (!document.load_string(text.c_str())) return std::nullopt;
  for (const pugi::xml_node mesh : meshes_in(document)) ColladaMeshMender(repairs).mend(mesh);
  ColladaEffectMender effects;
  for (pugi::xml_node library : document.document_element().children("library_effects")) {
    library.traverse(effects);
  }
  for (const pugi::xml_node value : effects.values) ColladaEffectMender::mend(value, repairs);
  return text_of(document);
}

std::optional<std::string> collada_without_attributes(const std::string& text) {
  pugi::xml_document document;
  if (!document.load_string(text.c_str())) return std::nullopt;
  bool changed = false;
  for (const pugi::xml_node mesh : meshes_in(document)) {
    for (const pugi::xml_node list : mesh) changed |= keep_only_positions(list);
  }
  return changed ? std::optional(text_of(document)) : std::nullopt;
}

bool has_negative_vertex_index(const std::string& collada) {
  bool has_minus = false;
  for (std::size_t at = 0; !has_minus && (at = collada.find("<p>", at)) != std::string::npos;) {
    at = collada.find_first_of("-<", at + 1);
    has_minus = at != std::string::npos && collada[at] == '-';
  }
  pugi::xml_document document;
  if (!has_minus || !document.load_string(collada.c_str())) return false;
  for (const pugi::xml_node mesh : meshes_in(document)) {
    for (const pugi::xml_node faces : mesh) {
      const std::size_t stride = corner_stride(faces);
      const std::size_t first = faces.find_child_by_attribute("input", "semantic", "VERTEX")
                                    .attribute("offset")
                                    .as_uint();
      for (const pugi::xml_node indices : faces.children("p")) {
        const std::vector<std::string_view> words = words_inside(indices);
        for (std::size_t i = first; i < words.size(); i += stride) {
          if (words[i].starts_with('-')) return true;
        }
      }
    }
  }
  return false;
}

#else

std::optional<std::string> collada_mended(const std::string& /*text*/,
                                          const std::string& /*refusal*/, Repairs& /*repairs*/) {
  return std::nullopt;
}

bool has_negative_vertex_index(const std::string& /*collada*/) {
  return false;
}

std::optional<std::string> collada_without_attributes(const std::string& /*text*/) {
  return std::nullopt;
}

#endif

}  // namespace rayster
