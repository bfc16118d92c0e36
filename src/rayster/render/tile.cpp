#include "rayster/render/tile.hpp"

namespace rayster {

std::vector<Tile> tiles_of(glm::ivec2 size, glm::ivec2 largest_size) {
  std::vector<Tile> tiles;
  for (int y = 0; y < size.y; y += largest_size.y) {
    for (int x = 0; x < size.x; x += largest_size.x) {
      tiles.push_back({{x, y}, glm::min(size - glm::ivec2(x, y), largest_size)});
    }
  }
  return tiles;
}

}  // namespace rayster
