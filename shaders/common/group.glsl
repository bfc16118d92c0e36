// Gives each invocation of a compute shader its pixel.
#ifndef GROUP_GLSL
#define GROUP_GLSL

#include "common/pass.glsl"

#ifndef INVOCATIONS
#define INVOCATIONS GROUP_SIZE
#endif
layout(local_size_x = INVOCATIONS) in;

// For a dispatch over the pass's band of rows; false beyond it. Each 8 lanes in a row get 4 x 2
// pixels and each 32 get 8 x 4, so that rays that run in lockstep stay close.
bool take_band_pixel(out ivec2 pixel) {
  int lane = int(gl_LocalInvocationIndex);
  ivec2 in_group = ivec2((lane & 3) | (lane >> 2 & 4), (lane >> 2 & 3) | (lane >> 3 & 4));
  pixel = ivec2(gl_WorkGroupID.xy) * GROUP_SIDE + in_group + ivec2(0, pass.rows.x);
  return pixel.x < pass.tile_size.x && pixel.y < pass.rows.y;
}

#endif
