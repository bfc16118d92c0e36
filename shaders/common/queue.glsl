// The pixels that have work left, packed together so that no lane idles. Each dispatch reads one
// queue and fills another for the next.
#ifndef QUEUE_GLSL
#define QUEUE_GLSL

#include "common/group.glsl"

layout(std430, binding = STORAGE_QUEUE_IN) readonly buffer QueueIn {
  QueueHeader header;
  uint entries[];
}
queue_in;

layout(std430, binding = STORAGE_QUEUE_OUT) buffer QueueOut {
  QueueHeader header;
  uint entries[];
}
queue_out;

// The first of `count` places in a row, which are from 1 to GROUP_SIZE.
uint reserve_in_queue(uint count) {
  uint place = atomicAdd(queue_out.header.count, count);
  bool opens_group = (place + count - 1u) % uint(GROUP_SIZE) < count;
  if (opens_group) atomicAdd(queue_out.header.groups, 1u);
  return place;
}

// `note` is any number below 256, which travels with the pixel. A tile's side is at most 4096.
void put_in_queue(uint place, ivec2 pixel, int note) {
  queue_out.entries[place] = uint(pixel.x) | uint(pixel.y) << 12 | uint(note) << 24;
}

void queue_pixel(ivec2 pixel, int note) {
  put_in_queue(reserve_in_queue(1u), pixel, note);
}

// False beyond the queue's end.
bool take_queued_pixel(out ivec2 pixel, out int note) {
  bool taken = gl_GlobalInvocationID.x < queue_in.header.count;
  uint entry = queue_in.entries[taken ? gl_GlobalInvocationID.x : 0u];
  pixel = ivec2(entry & 0xfffu, entry >> 12 & 0xfffu);
  note = int(entry >> 24);
  return taken;
}

// The pixel's place in arrays that have an element for each pixel of the band.
int band_index(ivec2 pixel) {
  return (pixel.y - pass.rows.x) * pass.tile_size.x + pixel.x;
}

#endif
