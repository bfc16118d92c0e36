// Lens distortion, backwards. The models say where a direction lands in the image, and have no
// closed inverse, so a pixel finds its direction by Newton's method. Points are in OpenCV's axes.
// src/rayster/scene/distortion.hpp describes the steps, and has them in double.
#ifndef DISTORTION_GLSL
#define DISTORTION_GLSL

#include "common/shared.h"

// 1 + k.x s + k.y s^2 + k.z s^3 + k.w s^4 + more.x s^5 + more.y s^6, and its derivative.
vec2 polynomial_and_slope(vec4 k, vec2 more, float s) {
  float last = k.w + s * (more.x + s * more.y);
  float last_slope = 4.0 * k.w + s * (5.0 * more.x + s * 6.0 * more.y);
  return vec2(1.0 + s * (k.x + s * (k.y + s * (k.z + s * last))),
              k.x + s * (2.0 * k.y + s * (3.0 * k.z + s * last_slope)));
}

// The tangential and thin prism terms at `point`, and how they change with it.
vec2 decentering(Distortion lens, vec2 point, out mat2 jacobian) {
  // OpenCV's tangential terms are s q + 2 (q . point) point, with q = (p2, p1).
  float s = dot(point, point);
  vec2 q = lens.tangential.yx;
  vec2 per_s = q + lens.prism.xz + s * lens.prism.yw;
  jacobian = mat2(2.0 * dot(q, point)) + 2.0 * outerProduct(point, q) +
             2.0 * outerProduct(per_s + s * lens.prism.yw, point);
  return 2.0 * dot(q, point) * point + s * per_s;
}

// Where `point` lands, and how that moves with it.
vec2 distorted(Distortion lens, vec2 point, out mat2 jacobian) {
  float s = dot(point, point);
  vec2 above = polynomial_and_slope(lens.above, lens.above_more, s);
  vec2 below = polynomial_and_slope(lens.below, vec2(0.0), s);
  float radial = above.x / below.x;
  float radial_slope = (above.y - radial * below.y) / below.x;
  jacobian = mat2(radial) + 2.0 * radial_slope * outerProduct(point, point);

  bool radial_first = lens.radial_first != 0u;
  mat2 change;
  vec2 shift = decentering(lens, radial_first ? radial * point : point, change);
  jacobian += radial_first ? change * jacobian : change;
  return radial * point + shift;
}

// The point that lands at `target`; false if none within the lens's reach does. The search starts
// on the axis, and halves any step that does not help, so it never crosses a fold of the model.
bool undistort(Distortion lens, vec2 target, out vec2 point) {
  point = vec2(0.0);
  vec2 stride = target;
  float miss = length(target);
  for (int i = 0; i < 64 && length(stride) > 3e-8 * length(point); ++i) {
    mat2 jacobian;
    vec2 trial = point + stride;
    vec2 error = target - distorted(lens, trial, jacobian);
    if (length(trial) <= lens.reach && determinant(jacobian) > 0.0 && length(error) < miss) {
      point = trial;
      miss = length(error);
      stride = inverse(jacobian) * error;
    } else {
      stride *= 0.5;
    }
  }
  return miss <= 1e-5 * length(target);
}

// sin(angle) / angle and cos(angle), up to pi. GLSL's own may be off by 5e-4, so these are Taylor's
// series for half the angle, doubled.
vec2 sinc_and_cosine(float angle) {
  float s = 0.25 * angle * angle;
  vec2 halved = vec2(1.0);
  for (int n = 12; n > 0; n -= 2) halved = 1.0 - s * halved / vec2(n * (n + 1), n * (n - 1));
  return vec2(halved.x * halved.y, 1.0 - 2.0 * s * halved.x * halved.x);
}

// The direction of an undistorted point, at any length.
vec3 base_direction(int base, vec3 shape, vec2 point) {
  float s = dot(point, point);
  if (base == DISTORTION_ANGLE) {
    vec2 turn = sinc_and_cosine(shape.x * sqrt(s));
    return vec3(shape.x * turn.x * point, shape.y * turn.y);
  }
  if (base == DISTORTION_DIVISION) return vec3(point, 1.0 + shape.x * s);
  if (base == DISTORTION_UNIFIED) {
    float xi = shape.x, alpha = shape.y, beta = shape.z;
    float root = sqrt(max(1.0 - (2.0 * alpha - 1.0) * beta * s, 0.0));
    float z = (1.0 - beta * alpha * alpha * s) / max(alpha * root + 1.0 - alpha, 1e-20);
    float to_sphere = (z * xi + sqrt(max(z * z + (1.0 - xi * xi) * s, 0.0))) / (z * z + s);
    return to_sphere * vec3(point, z) - vec3(0.0, 0.0, xi);
  }
  return vec3(point, 1.0);
}

// The unit direction that lands at `landed`; false if there is none.
bool lens_direction(Distortion lens, int base, vec2 landed, out vec3 direction) {
  if (base == DISTORTION_PANORAMA) {
    vec2 around = sinc_and_cosine(landed.x), down = sinc_and_cosine(landed.y);
    direction = normalize(vec3(down.y * around.x * landed.x, down.x * landed.y, down.y * around.y));
    return all(lessThanEqual(abs(landed), vec2(3.1416, 1.5708)));
  }
  vec3 flat_sensor = mat3(lens.untilt) * vec3(landed, 1.0);
  vec2 point;
  bool seen = undistort(lens, flat_sensor.xy / flat_sensor.z, point);
  direction = normalize(base_direction(base, lens.shape, point));
  return seen && flat_sensor.z > 0.0;
}

#endif
