// Lens distortion, backwards. The models say where a direction lands in the image, and have no
// closed inverse, so a pixel finds its direction by Newton's method. Points are in OpenCV's axes.
#ifndef DISTORTION_GLSL
#define DISTORTION_GLSL

#include "common/shared.h"

// 1 + k.x s + k.y s^2 + k.z s^3 + k.w s^4, and its derivative.
vec2 polynomial_and_slope(vec4 k, float s) {
  return vec2(1.0 + s * (k.x + s * (k.y + s * (k.z + s * k.w))),
              k.x + s * (2.0 * k.y + s * (3.0 * k.z + s * 4.0 * k.w)));
}

// Where `point` lands, and how that moves with it.
vec2 distorted(Distortion lens, vec2 point, out mat2 jacobian) {
  float s = dot(point, point);
  vec2 above = polynomial_and_slope(lens.above, s);
  vec2 below = polynomial_and_slope(lens.below, s);
  float radial = above.x / below.x;
  float radial_slope = (above.y - radial * below.y) / below.x;

  // OpenCV's tangential terms are s q + 2 (q . point) point, with q = (p2, p1).
  vec2 q = lens.tangential.yx;
  float scale = radial + 2.0 * dot(q, point);
  jacobian = mat2(scale) + 2.0 * outerProduct(point, radial_slope * point + q) +
             2.0 * outerProduct(q, point);
  return scale * point + s * q;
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

// A fisheye's point is as long as its direction's angle from the axis. This is the same direction
// as (x/z, y/z). GLSL's own tan may be off by 1e-3, so it is Lambert's continued fraction here.
vec2 pinhole_from_fisheye(vec2 point) {
  float angle_over_tangent = 13.0;
  for (int odd = 11; odd > 0; odd -= 2) {
    angle_over_tangent = float(odd) - dot(point, point) / angle_over_tangent;
  }
  return point / angle_over_tangent;
}

#endif
