// The intervals that hold a bundle of rays, so that one box test stands for all of them (Wald,
// Boulos and Shirley 2007).
#ifndef BEAM_BOUNDS_GLSL
#define BEAM_BOUNDS_GLSL

#include "bvh/node.glsl"

struct Interval {
  vec3 low;
  vec3 high;
};

// min and max would also test for NaN.
void widen(inout Interval interval, vec3 v) {
  precise vec3 low = mix(interval.low, v, lessThan(v, interval.low));
  precise vec3 high = mix(interval.high, v, greaterThan(v, interval.high));
  interval = Interval(low, high);
}

// Directions are held as slopes against one ray's largest axis. An interval of whole directions
// would make a beam wider the farther it points from an axis.
struct Spread {
  Interval origins;  // at t = start
  Interval slopes;   // in turned axes; z is the direction's own
};

const Interval NO_INTERVAL = Interval(vec3(CAMERA_ENDLESS), vec3(-CAMERA_ENDLESS));
const Spread NO_SPREAD = Spread(NO_INTERVAL, NO_INTERVAL);

void include_ray(inout Spread spread, RaySpace axes, Ray ray, float start) {
  vec3 direction = turn_axes(axes, ray.direction);
  widen(spread.slopes, vec3(shear_of(direction).xy, direction.z));
  if (FROM_EYE != 0) {
    spread.origins = Interval(ray.origin, ray.origin);
  } else {
    widen(spread.origins, ray.origin + start * ray.direction);
  }
}

struct Beam {
  Slabs slabs;   // they count distance along the largest axis, not t
  vec2 stretch;  // the least and the most of that distance for a unit of t
  vec4 width;    // at a point it is dot(width, vec4(point, 1)), roughly
  bool holds;    // false if the directions differ in a sign: then there are no such slabs
};

Beam beam_of(Spread spread, RaySpace axes, float start) {
  vec2 along = vec2(spread.slopes.low.z, spread.slopes.high.z);
  float forward = along.x < 0.0 ? -1.0 : 1.0;
  vec2 stretch = (along.x < 0.0 ? -along.yx : along) * vec2(1.0 - BOX_PADDING, 1.0 + BOX_PADDING);

  vec3 a = finite_inverse(turn_axes_back(axes, forward * vec3(spread.slopes.low.xy, 1.0)));
  vec3 b = finite_inverse(turn_axes_back(axes, forward * vec3(spread.slopes.high.xy, 1.0)));
  bvec3 backward = lessThan(a, vec3(0.0));
  bvec3 a_is_sooner = lessThan(abs(a), abs(b));
  vec3 sooner = mix(b, a, a_is_sooner) * (1.0 - BOX_PADDING);
  vec3 later = mix(a, b, a_is_sooner) * (1.0 + BOX_PADDING);

  // Twice a single ray's padding, so that the beam enters every box that one of its rays does.
  float reach = largest(max(-spread.origins.low, spread.origins.high)) + abs(start) * stretch.y;
  vec3 low = spread.origins.low - 2.0 * BOX_PADDING * reach;
  vec3 high = spread.origins.high + 2.0 * BOX_PADDING * reach;
  Slabs slabs =
      Slabs(sooner, later, -mix(high, low, backward) * sooner, -mix(low, high, backward) * later);

  vec3 fan = spread.slopes.high - spread.slopes.low;
  vec3 widening = turn_axes_back(axes, vec3(0.0, 0.0, forward * max(fan.x, fan.y)));
  return Beam(slabs, stretch, vec4(widening, largest(high - low) - dot(widening, low)),
              stretch.x > 0.0 && along.x <= along.y && backward == lessThan(b, vec3(0.0)));
}

#endif
