// Some drivers give all the loops of an invocation one budget and end them silently once it is
// spent: llvmpipe after 65,535 iterations. That must become an error, never a wrong picture.
#ifndef STATUS_GLSL
#define STATUS_GLSL

#include "common/pass.glsl"

layout(std430, binding = STORAGE_STATUS) writeonly buffer StatusBlock {
  uint loops_were_cut_short;
};

// Other drivers would go on until a watchdog resets them, so there is a budget of our own too.
// A step waits for memory, which takes a GPU up to a microsecond, and watchdogs allow two seconds.
const int MOST_STEPS = 1 << 20;
int steps_taken = 0;

// Call it last. If this loop runs to its end, so did all before it.
void check_loop_budget() {
  uint steps = 0u;
  for (uint bits = pass.two; bits != 0u; bits >>= 1) ++steps;
  if (steps != 2u || steps_taken >= MOST_STEPS) loops_were_cut_short = 1u;
}

#endif
