#version 450
#extension GL_GOOGLE_include_directive : require
// One step of an edge-avoiding a-trous filter (Dammertz et al. 2010): 3 x 3 taps, spread apart.

#include "occlusion/tap.glsl"

layout(binding = IMAGE_OUTPUT, rgba32ui) writeonly uniform uimage2D result;

// A ray arrives or does not, so the variance follows from the visibility, as a coin's does. Bounced
// light adds some of its own. What differs by much more is the edge of a shadow, so the filter
// fades as samples are added.
float contrast(Tap center, Tap other) {
  float here = mean_of(center.visibility), there = mean_of(other.visibility);
  float middle = 0.5 * (here + there);
  float variance = middle * max(1.0 - middle, middle * clamp(middle - 0.6, 0.4, 3.0)) *
                   (1.0 / center.weight + 1.0 / other.weight);
  return (here - there) * (here - there) / max(variance, 1e-12);
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  Tap center = tap_at(pixel);
  vec4 sum = center.weight * vec4(center.visibility, 1.0);
  // A step fades once the pixel has this many rays that arrived, since it would then blur more than
  // it cleans. So open places keep their soft shadows, and dark rooms get the widest steps.
  const float ENOUGH = 180.0;
  float arrived = mean_of(center.visibility) * center.weight * samples_at(pixel);
  float need = pow(ENOUGH / max(arrived, ENOUGH), 2.0);
  int neighbours = center.weight > 0.0 ? 8 : 0;
  for (int i = 0; i < neighbours; ++i) {
    int cell = i + (i >> 2);  // all but the middle
    ivec2 place = ivec2(cell - 3 * (cell * 11 >> 5), cell * 11 >> 5) - 1;
    Tap other = tap_at(pixel + place * pass.filter_step);
    vec2 turn = other.normal - center.normal;
    float slope = center.slope * float(pass.filter_step) + 2e-5;
    float leap = abs(other.distance - center.distance) / max(slope * center.distance, 1e-30);
    float unlikeness = 8.0 * dot(turn, turn) + 0.1 * leap * leap +
                       0.1 * samples_at(pixel) * contrast(center, other);
    float nearness = other.weight > 0.0
                         ? need * exp2(-float(abs(place.x) + abs(place.y)) - min(unlikeness, 80.0))
                         : 0.0;
    sum += nearness * other.weight * vec4(other.visibility, 1.0);
  }
  if (neighbours > 0) {
    // As a change, so that rounding cannot move what is the same everywhere.
    center.visibility += (sum.rgb - sum.a * center.visibility) / sum.a;
    center.weight = sum.a;
  }
  imageStore(result, pixel, packed_tap(center));
}
