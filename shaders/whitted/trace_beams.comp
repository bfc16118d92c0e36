#version 450
#extension GL_GOOGLE_include_directive : require
// The camera's rays, a square of pixels for each invocation. The pixels that it cannot settle are
// queued for trace.comp. It need not store misses: `hits` starts full of them.

#include "bvh/beam.glsl"
#include "bvh/nearest_hit.glsl"
#include "whitted/store_hit.glsl"

// The pixels to trace: the first, and the last.
layout(location = 0) uniform ivec4 window;

ivec2 beam_corner;

ivec2 beam_pixel(int ray) {
  return beam_corner + ivec2(uint(ray) % BEAM_SIDE, uint(ray) / BEAM_SIDE);
}

// A group is two rows of beams, as high as the lowest band. llvmpipe gives each of its threads one
// run of groups, so the rows are dealt out by a prime that is above any count of them.
ivec2 place_of_beam() {
  uvec2 group = uvec2(gl_WorkGroupID.x, gl_WorkGroupID.y * 563u % gl_NumWorkGroups.y);
  uint lane = gl_LocalInvocationIndex;
  return ivec2(group * uvec2(INVOCATIONS / 2, 2) + uvec2(lane / 2u, lane % 2u));
}

void make_rays() {
#if DISTORTION
  // Sixteen copies of a lens would take long to compile.
  for (int ray = 0; ray < BEAM_RAYS * int(pass.two) / 2; ++ray) {
    Ray made = primary_ray(min(beam_pixel(ray), window.zw));
    FOR_EACH_RAY(beam_rays[i] = i == ray ? made : beam_rays[i]);
  }
  if (FROM_EYE != 0) FOR_EACH_RAY(beam_rays[i].origin = vec3(0.0));
#else
  FOR_EACH_RAY(beam_rays[i] = primary_ray(min(beam_pixel(i), window.zw)));
#endif
}

// A set of the beam's rays has a bit for each.
int take_first(inout uint rays) {
  int first = findLSB(rays);
  rays &= rays - 1u;
  return first;
}

// Gives those whose surfaces turn out not to be there.
uint store_hits(uint rays) {
  if (rays == 0u) return 0u;
  uint absent = 0u;
  do {
    int ray = take_first(rays);
    Hit hit = beam_hits[0];
    FOR_EACH_RAY(hit = i == ray ? beam_hits[i] : hit);
    if (KEEPS_CAMERA_RAY && hit.triangle == NOTHING) hit = NO_HIT;
    ivec2 pixel = beam_pixel(ray);
    PendingRay pending = pending_from_camera(pixel);
    if (KEEPS_CAMERA_RAY) store_pending(pixel, 0, pending);
    store_hit(pixel, ray_of(pending), hit);
    if (is_absent(ray_of(pending), hit, true)) absent |= 1u << ray;
  } while (rays != 0u);
  return absent;
}

void queue_rays(uint rays) {
  if (rays == 0u) return;
  uint place = reserve_in_queue(uint(bitCount(rays)));
  do {
    put_in_queue(place++, beam_pixel(take_first(rays)), 0);
  } while (rays != 0u);
}

void main() {
  beam_corner = window.xy + BEAM_SIDE * place_of_beam();
  if (any(greaterThan(beam_corner, window.zw))) return;
  make_rays();
  bool traced = traverse_beam();

  uint in_window = 0u, to_store = 0u, tied = 0u;
  FOR_EACH_RAY(in_window |= all(lessThanEqual(beam_pixel(i), window.zw)) ? 1u << i : 0u);
  FOR_EACH_RAY(to_store |= beam_hits[i].triangle != NOTHING || KEEPS_CAMERA_RAY ? 1u << i : 0u);
  FOR_EACH_RAY(tied |= beam_hits[i].triangle == TIED ? 1u << i : 0u);
  uint unsettled = traced ? tied & in_window : in_window;
  unsettled |= store_hits(to_store & in_window & ~unsettled);
  queue_rays(unsettled);
  check_loop_budget();
}
