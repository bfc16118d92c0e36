// Draws from two levels of tables: an instance and then one of its triangles, or a row of the
// environment and then one of its cells. Searching running sums, unlike an alias table, keeps
// evenly spread numbers evenly spread.
#ifndef PATH_TABLES_GLSL
#define PATH_TABLES_GLSL

#include "path/features.glsl"

layout(binding = UNIT_TABLES) uniform usamplerBuffer table_texels;
layout(binding = UNIT_CDF) uniform usamplerBuffer cdf;

float sum_before(Table table, int item) {
  return uintBitsToFloat(texelFetch(cdf, table.sums + item).x);
}

Table child_table(Table table, int item) {
  ivec4 texel = ivec4(texelFetch(table_texels, table.children + item));
  return Table(texel.x, texel.y, texel.z, texel.w);
}

// `random` becomes the place within the item, and `chance` is multiplied by the item's.
int draw_item(Table table, inout float random, inout float chance) {
  ivec2 items = ivec2(table.begin, table.end);
  vec2 sums = vec2(0.0, 1.0);
  while (items.y - items.x > 1) {
    int middle = (items.x + items.y) >> 1;
    float sum = sum_before(table, middle);
    bvec2 moves = bvec2(random >= sum, random < sum);
    items = mix(items, ivec2(middle), moves);
    sums = mix(sums, vec2(sum), moves);
  }
  chance *= sums.y - sums.x;
  random = (random - sums.x + exp2(-25.0)) / (sums.y - sums.x);
  return items.x;
}

// y is the item of `table`, and x the item of that one's own table.
struct Draw {
  ivec2 items;
  vec2 within;
  float chance;
};

Draw draw_from(Table table, vec2 random) {
  Draw draw = Draw(ivec2(0), random, 1.0);
  draw.items.y = draw_item(table, draw.within.y, draw.chance);
  draw.items.x = draw_item(child_table(table, draw.items.y), draw.within.x, draw.chance);
  return draw;
}

float chance_of_item(Table table, int item) {
  if (item < table.begin || item >= table.end) return 0.0;
  return sum_before(table, item + 1) - sum_before(table, item);
}

float chance_of(Table table, ivec2 items) {
  float chance = chance_of_item(table, items.y);
  return chance > 0.0 ? chance * chance_of_item(child_table(table, items.y), items.x) : 0.0;
}

#endif
