// A second queue to fill, for the pixels that need another shader than those of queue.glsl.
#ifndef SIDE_QUEUE_GLSL
#define SIDE_QUEUE_GLSL

#include "common/pass.glsl"

layout(std430, binding = STORAGE_SIDE_QUEUE) buffer SideQueue {
  QueueHeader header;
  uint entries[];
}
side_queue;

void queue_aside(ivec2 pixel, int note) {
  uint place = atomicAdd(side_queue.header.count, 1u);
  if (place % uint(GROUP_SIZE) == 0u) atomicAdd(side_queue.header.groups, 1u);
  side_queue.entries[place] = uint(pixel.x) | uint(pixel.y) << 12 | uint(note) << 24;
}

#endif
