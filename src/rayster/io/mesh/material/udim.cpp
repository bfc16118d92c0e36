#include "rayster/io/mesh/material/udim.hpp"

#include <algorithm>
#include <set>

#include "rayster/io/locate.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// Tiles count from 0 here, along rows of ten.
constexpr int udim_columns = 10, udim_rows = 100;

// A file's name, cut where the tile's number stands.
struct TileNames {
  std::string before, after;
  bool as_pair = false;  // u1_v1 for 1001
  bool certain = false;  // else the name is that of the first tile, and may be just a name

  std::string of(int tile) const {
    return as_pair ? fmt::format("{}u{}_v{}{}", before, 1 + tile % udim_columns,
                                 1 + tile / udim_columns, after)
                   : fmt::format("{}{}{}", before, 1001 + tile, after);
  }
};

std::optional<TileNames> tile_names(const std::string& name) {
  const std::string lower = lower_case(name);
  for (const std::string_view mark : {"<udim>", "%(udim)d", "<uvtile>", "1001", "u1_v1"}) {
    const std::size_t at = lower.rfind(mark);
    if (at == std::string::npos) continue;
    const TileNames names{name.substr(0, at), name.substr(at + mark.size()),
                          mark.find('v') != std::string_view::npos,
                          mark[0] == '<' || mark[0] == '%'};
    const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
    const bool in_a_number = (at > 0 && is_digit(name[at - 1])) || is_digit(names.after[0]);
    if (names.certain || !in_a_number) return names;
  }
  return std::nullopt;
}

// That of its middle, since its corners may lie on the tile's border.
int tile_of(const Mesh& mesh, std::size_t triangle) {
  if (mesh.uvs[0].empty()) return 0;
  glm::dvec2 middle(0);
  for (int i = 0; i < 3; ++i) middle += glm::dvec2(mesh.uvs[0][mesh.triangles[triangle][i]]) / 3.0;
  const glm::ivec2 tile(glm::clamp({middle.x, 1 - middle.y}, glm::dvec2(0),
                                   glm::dvec2(udim_columns - 1, udim_rows - 1)));
  return tile.x + udim_columns * tile.y;
}

// For each tile that a material's triangles lie in, the material that they get.
using TileMaterials = std::map<int, std::uint32_t>;

bool has_every_tile(const TileNames& names, const TileMaterials& tiles, const Path& folder,
                    const std::set<std::string>& taken) {
  if (tiles.rbegin()->first == 0 || names.before.find("://") != std::string::npos ||
      names.after.find("://") != std::string::npos) {
    return false;
  }
  return std::ranges::all_of(tiles, [&](const auto& tile) {
    const std::string name = names.of(tile.first);
    std::error_code error;
    return tile.first == 0 ||
           (!taken.contains(name) &&
            std::filesystem::exists(locate(folder, name, Search::nearby), error));
  });
}

// Adds none if none of the material's maps is a set after all.
void add_tile_materials(std::size_t material, const std::set<std::string>& taken,
                        TileMaterials& tiles, std::vector<MaterialSource>& sources) {
  const MaterialSource whole = sources[material];
  std::map<std::size_t, TileNames> sets;  // by use
  for (std::size_t use = 0; use < ClassicMap::use_count; ++use) {
    const std::optional<TileNames> names = tile_names(whole.material.maps[use].file);
    if (names &&
        (names->certain || has_every_tile(*names, tiles, whole.file.parent_path(), taken))) {
      sets[use] = *names;
    }
  }
  if (sets.empty()) return;
  for (auto& [tile, index] : tiles) {
    index = static_cast<std::uint32_t>(sources.size());
    ClassicMaterial& part = sources.emplace_back(whole).material;
    part.name += fmt::format(".{}", 1001 + tile);
    for (const auto& [use, names] : sets) {
      ClassicMap& map = part.maps[use];
      map.file = names.of(tile);
      map.options.offset -= glm::vec2(tile % udim_columns, tile / udim_columns);
      map.options.wrap = {Wrap::clamp, Wrap::clamp};
    }
  }
}

}  // namespace

void split_udim_tiles(std::vector<Mesh>& meshes, std::vector<MaterialSource>& sources) {
  std::map<std::uint32_t, TileMaterials> tiled;  // by material
  std::set<std::string> taken;
  for (std::uint32_t i = 0; i < sources.size(); ++i) {
    for (const ClassicMap& map : sources[i].material.maps) {
      if (map.file.empty()) continue;
      taken.insert(map.file);
      if (tile_names(map.file)) tiled.try_emplace(i);
    }
  }
  const auto for_tiled_triangles = [&](const auto& visit) {
    if (tiled.empty()) return;
    for (Mesh& mesh : meshes) {
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto entry = tiled.find(mesh.materials[i]);
        if (entry != tiled.end()) visit(mesh.materials[i], entry->second[tile_of(mesh, i)]);
      }
    }
  };
  for_tiled_triangles([](std::uint32_t material, std::uint32_t& of_tile) { of_tile = material; });
  for (auto& [material, tiles] : tiled) {
    if (!tiles.empty()) add_tile_materials(material, taken, tiles, sources);
  }
  for_tiled_triangles([](std::uint32_t& material, std::uint32_t of_tile) { material = of_tile; });
}

}  // namespace rayster
