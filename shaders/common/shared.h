// What C++ and GLSL must agree on: bindings, constants and the layout of every uploaded struct.
// Both languages compile this file. "World" is camera-relative throughout; see camera.glsl.
#ifndef RAYSTER_SHARED_H
#define RAYSTER_SHARED_H

#include "bvh/layout.h"

#ifdef __cplusplus
#include <glm/glm.hpp>

#include <rayster/camera.hpp>
namespace rayster::gpu {
using glm::ivec2, glm::ivec4, glm::mat4, glm::uint, glm::uvec4, glm::vec2, glm::vec3, glm::vec4;
#else
#include "camera/camera.glsl"

// The distance of a point along the camera's forward axis.
float linear_depth(CameraUniforms camera, vec3 world) {
  return -view_from_world(camera, world).z;
}
#endif

// Texture units. OpenGL promises 80, of which one shader may use 16.
const int UNIT_INSTANCES = 2;
const int UNIT_TRIANGLE_MATERIALS = 4;
const int UNIT_VERTICES = 5;
const int UNIT_ATLAS = 6;
const int UNIT_ATLAS_SRGB = 7;
const int UNIT_ATLAS_LEVELS = 8;
const int UNIT_ENVIRONMENT = 9;
const int UNIT_ENVIRONMENT_BLURRED = 10;
const int UNIT_BACKDROP = 11;
const int UNIT_ALBEDO_TABLE = 12;
const int UNIT_HITS = 13;
const int UNIT_DEPTH = 14;
const int UNIT_LIGHTS = 15;
const int UNIT_MATERIALS = 16;
const int UNIT_TEXTURES = 17;
const int UNIT_RECORDS = 18;  // and one more for each further page
const int UNIT_SKY_DIRECTIONS = 22;

// Image units, uniform blocks and storage blocks. OpenGL promises 8 of each.
const int IMAGE_FILM = 0;
const int IMAGE_OUTPUT = 1;
const int IMAGE_RAYS = 2;
const int IMAGE_SHADOWS = 3;
const int IMAGE_LAYERS = 4;
const int UNIFORM_PASS = 0;
const int LOCATION_FIRST_INSTANCE = 0;
const int STORAGE_STATUS = 0;
const int STORAGE_QUEUE_IN = 5;
const int STORAGE_QUEUE_OUT = 6;
const int STORAGE_SIDE_QUEUE = 7;

// A work group covers a square of pixels with this side.
const int GROUP_SIDE = 8;
const int GROUP_SIZE = GROUP_SIDE * GROUP_SIDE;

// The instance and the triangle of a ray that hit nothing.
const uint NOTHING = 0xffffffffu;

// ---- Materials and lights ----

const int ALPHA_OPAQUE = 0;
const int ALPHA_MASK = 1;
const int ALPHA_BLEND = 2;

// In the order of rayster::TextureSlot.
const int SLOT_BASE_COLOR = 0;
const int SLOT_METALLIC_ROUGHNESS = 1;
const int SLOT_NORMAL = 2;
const int SLOT_OCCLUSION = 3;
const int SLOT_EMISSION = 4;
const int SLOT_SPECULAR = 5;
const int SLOT_SPECULAR_COLOR = 6;
const int SLOT_TRANSMISSION = 7;
const int SLOT_THICKNESS = 8;
const int SLOT_CLEARCOAT = 9;
const int SLOT_CLEARCOAT_ROUGHNESS = 10;
const int SLOT_CLEARCOAT_NORMAL = 11;
const int SLOT_SHEEN_COLOR = 12;
const int SLOT_SHEEN_ROUGHNESS = 13;
const int SLOT_IRIDESCENCE = 14;
const int SLOT_IRIDESCENCE_THICKNESS = 15;
const int SLOT_ANISOTROPY = 16;
const int SLOT_DIFFUSE_TRANSMISSION = 17;
const int SLOT_DIFFUSE_TRANSMISSION_COLOR = 18;
const int SLOT_COUNT = 19;
const int SRGB_SLOTS = 1 << SLOT_BASE_COLOR | 1 << SLOT_EMISSION | 1 << SLOT_SPECULAR_COLOR |
                       1 << SLOT_SHEEN_COLOR | 1 << SLOT_DIFFUSE_TRANSMISSION_COLOR;

const int MATERIAL_TEXELS = 16;
const int TEXTURE_TEXELS = 4;

// rayster::Material says what these mean.
struct Material {
  vec4 base_color;
  vec3 emission;
  float metallic;
  vec3 specular_color;
  float specular;
  vec3 absorption;  // for each unit of distance
  float transmission;
  vec3 sheen_color;
  float sheen_roughness;
  float roughness;
  float ior;
  float clearcoat;
  float clearcoat_roughness;
  float normal_scale;
  float clearcoat_normal_scale;
  float occlusion_strength;
  float alpha_cutoff;
  int alpha_mode;
  uint double_sided;
  uint unlit;
  uint solid;
  float iridescence;
  float iridescence_ior;
  vec2 iridescence_thickness;  // the least and the greatest
  vec2 anisotropy_turn;        // cosine and sine
  float anisotropy;
  float dispersion;
  vec3 diffuse_transmission_color;
  float diffuse_transmission;
  int textures[SLOT_COUNT];  // -1: none
  int unused;
};

const int WRAP_REPEAT = 0;
const int WRAP_CLAMP = 1;
const int WRAP_MIRROR = 2;

struct Texture {
  vec3 u_row;  // u = dot(u_row, vec3(uv, 1))
  uint uv_set;
  vec3 v_row;
  float texel_area;  // how many texels a unit of area in the mesh's UVs holds
  ivec2 wrap;
  int first_level;  // into the atlas's table of levels
  int last_level;
  uint magnify_nearest;
  uint minify_nearest;
  ivec2 unused;
};

// One texel: where one mip level of one image lies in the atlas.
struct AtlasLevel {
  uint corner;  // x + (y << 16)
  uint size;
  uint layer;
  uint unused;
};

const int LIGHT_TEXELS = 4;
struct Light {
  vec3 position;
  uint directional;
  vec3 direction;
  float inverse_range;
  vec3 intensity;
  float cone_scale;  // the cone lets saturate(cosine * cone_scale + cone_offset)^2 through
  vec3 unused;
  float cone_offset;
};

// Layer i of the blurred environment is for roughness (i + 1) / ENVIRONMENT_LAYERS.
const int ENVIRONMENT_LAYERS = 5;

// The rows of the grid over the map from which light/sky_sampling.glsl has its directions.
const int SKY_GRID_ROWS = 128;

// The ray-traced view follows reflections fully up to the first roughness, and from the second on
// leaves them to the blurred environment.
const float TRACED_ROUGHNESS = 0.3f;
const float UNTRACED_ROUGHNESS = 0.5f;

// ---- Work in progress ----

// The film's layers. The first holds the light that the ground lets through, and in a how many
// samples were unlit. The others are for occlusion/sums.glsl, or else for path/guides.glsl.
const int LAYER_MATTES = 0;
const int LAYER_SKY = 1;
const int LAYER_ARRIVED = 2;
const int LAYER_EXPECTED = 3;
const int FILM_LAYERS = 4;

// How many rays may wait for each pixel.
const int RAY_STACK_SIZE = 10;

const int RAY_TEXELS = 6;
struct PendingRay {
  vec3 origin;
  float t_min;
  vec3 direction;
  float t_max;
  vec3 throughput;  // of what it finds, in the pixel's colour
  uint bounces;
  vec3 miss_radiance;
  uint layers;  // the see-through surfaces that it has crossed
  vec2 cone;    // the pixel's width at the origin, and its growth for each unit of t
  uint crossed_instance;
  uint crossed_triangle;
  uvec4 media;  // see material/media.glsl
};

// A list of pixels starts with this, which is also what glDispatchComputeIndirect reads.
struct QueueHeader {
  uint groups;
  uint one_y;
  uint one_z;
  uint count;
};

const int TONEMAP_NEUTRAL = 0;
const int TONEMAP_ACES = 1;
const int TONEMAP_NONE = 2;

// After the first, as rayster::LensBase.
const int DISTORTION_NONE = 0;
const int DISTORTION_PINHOLE = 1;
const int DISTORTION_ANGLE = 2;
const int DISTORTION_DIVISION = 3;
const int DISTORTION_UNIFIED = 4;
const int DISTORTION_PANORAMA = 5;

// rayster::LensModel says what these mean.
struct Distortion {
  mat4 untilt;  // 3 x 3
  vec4 above;
  vec4 below;
  vec4 prism;
  vec2 above_more;  // the fifth and the sixth
  vec2 tangential;
  vec3 shape;
  float reach;
  uint radial_first;
  uint clips_by_distance;
  vec2 unused;
};

// One sample of one band of rows of one tile. Pixels count from the tile's bottom left.
struct Pass {
  CameraUniforms camera;  // its viewport is moved so that the sample lies at each pixel's centre
  mat4 tile_from_clip;    // the same move, for the rasterizer
  Distortion distortion;
  ivec2 tile_size;
  ivec2 tile_corner;  // in the whole picture
  ivec2 rows;         // the band's first, and the one after its last
  ivec2 lights;       // likewise
  vec3 environment_color;
  float footprint;        // a sample's width in pixels, for choosing mip levels
  vec2 environment_turn;  // cosine and sine
  uint sample_index;
  uint seed;
  uint bounces;
  uint transparent;
  uint peeling;    // the rasterizer looks behind the hits that it found last
  uint two;        // a 2 that the compiler cannot see; see status.glsl
  float exposure;  // a factor
  int tonemap;
  float aperture;
  float focus_distance;
  int up;            // 0, 1 or 2 for x, y or z
  float ground;      // its height
  uint sample_bits;  // that the last sample's index needs
  int filter_step;   // in pixels, from one tap to the next
  int samples_done;  // that every pixel has
  int rows_ahead;    // at the bottom, which have one more
  ivec2 margin;      // from the film's corner to that of the tile which is wanted
};

#ifdef __cplusplus
// Every vec3 above starts at a multiple of 16 and has a scalar after it, and every struct's size is
// a multiple of 16, so C++ lays them out as std430 does (and Pass as std140).
static_assert(sizeof(AtlasLevel) == 16 && sizeof(Light) == LIGHT_TEXELS * 16);
static_assert(sizeof(Material) == 16 * MATERIAL_TEXELS && sizeof(Texture) == 16 * TEXTURE_TEXELS);
static_assert(sizeof(PendingRay) == RAY_TEXELS * 16 && sizeof(Pass) == 704);
}  // namespace rayster::gpu
#endif

#endif  // RAYSTER_SHARED_H
