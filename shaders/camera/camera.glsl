// From the screen back to the world, for every camera. GLSL 3.30 or later; needs no other file.
//
// Fill CameraUniforms with rayster::to_uniforms. "World" here is camera-relative: the world's axes
// with the eye as origin, which keeps floats small however far from home the camera is. "Screen" is
// gl_FragCoord.xyz: pixel centres at halves, and z as in the depth buffer.
//
// camera.hpp includes this file for the struct, so C++ and GLSL cannot disagree about it.
#ifndef RAYSTER_CAMERA_GLSL
#define RAYSTER_CAMERA_GLSL

#ifdef __cplusplus
namespace rayster {
#endif

struct CameraUniforms {
#ifdef __cplusplus
  using mat4 = glm::mat4;
  using vec4 = glm::vec4;
#endif
  mat4 clip_from_view;
  mat4 view_from_clip;
  mat4 view_from_world;  // a rotation, perhaps mirrored
  mat4 world_from_view;
  vec4 screen_center;  // xyz: screen = screen_center + screen_scale * ndc
  vec4 screen_scale;
  vec4 ndc_depth;        // xy: NDC z at the near and the far plane
  vec4 madd_scale_bias;  // xy: the image's size at depth 1; zw: its bottom left corner
  vec4 madd_k;           // xy: (1, 0) for a frustum, (0, 1) for a box
  vec4 madd_depth;       // depth = (x * ndc.z + y) / (z * ndc.z + w)
};

#ifdef __cplusplus
}  // namespace rayster
#else

// ---- Forward, for the vertex shader ----

// For points and directions alike, since the eye is the origin of both spaces. -z is the depth.
vec3 view_from_world(CameraUniforms camera, vec3 world) {
  return mat3(camera.view_from_world) * world;
}

// Clip y points up. For Vulkan, negate it or give the viewport a negative height.
vec4 clip_from_world(CameraUniforms camera, vec3 world) {
  return camera.clip_from_view * vec4(view_from_world(camera, world), 1.0);
}

// ---- Back: screen -> NDC -> clip -> view -> world ----

vec3 ndc_from_screen(CameraUniforms camera, vec3 screen) {
  return (screen - camera.screen_center.xyz) / camera.screen_scale.xyz;
}

// The perspective divide threw w away. A view-space point has w = 1, and only one multiple of
// (ndc, 1) unprojects to that.
vec4 clip_from_ndc(CameraUniforms camera, vec3 ndc) {
  float w = 1.0 / dot(transpose(camera.view_from_clip)[3], vec4(ndc, 1.0));
  return vec4(ndc, 1.0) * w;
}

vec3 view_from_clip(CameraUniforms camera, vec4 clip) {
  return (camera.view_from_clip * clip).xyz;
}

vec3 world_from_view(CameraUniforms camera, vec3 view) {
  return mat3(camera.world_from_view) * view;
}

// ---- Four ways from NDC to view space. rayster::why_not tells which apply to a camera. ----

vec3 view_by_chain(CameraUniforms camera, vec3 ndc) {
  return view_from_clip(camera, clip_from_ndc(camera, ndc));
}

vec3 view_by_inverse(CameraUniforms camera, vec3 ndc) {
  vec4 point = camera.view_from_clip * vec4(ndc, 1.0);
  return point.xyz / point.w;
}

// Centred frusta and boxes only.
vec3 view_by_coefficients(CameraUniforms camera, vec3 ndc) {
  mat4 p = camera.clip_from_view;
  vec2 xy = ndc.xy / vec2(p[0][0], p[1][1]);
  if (p[2][3] == 0.0) return vec3(xy, (ndc.z - p[3][2]) / p[2][2]);
  float depth = p[3][2] / (ndc.z + p[2][2]);
  return vec3(xy * depth, -depth);
}

// Frusta and boxes, off-axis too. `uv` runs from 0 to 1, from the image's bottom left.
vec3 view_from_linear_depth(CameraUniforms camera, vec2 uv, float depth) {
  vec2 xy = uv * camera.madd_scale_bias.xy + camera.madd_scale_bias.zw;
  return vec3(xy * (depth * camera.madd_k.x + camera.madd_k.y), -depth);
}

vec3 view_by_madd(CameraUniforms camera, vec3 ndc) {
  vec2 depth = camera.madd_depth.xz * ndc.z + camera.madd_depth.yw;
  return view_from_linear_depth(camera, ndc.xy * 0.5 + 0.5, depth.x / depth.y);
}

// In the order of rayster::Unprojection. Pass a constant and the choice costs nothing.
const int UNPROJECT_CHAIN = 0;
const int UNPROJECT_INVERSE = 1;
const int UNPROJECT_COEFFICIENTS = 2;
const int UNPROJECT_MADD = 3;

vec3 view_from_ndc(CameraUniforms camera, vec3 ndc, int method) {
  if (method == UNPROJECT_INVERSE) return view_by_inverse(camera, ndc);
  if (method == UNPROJECT_COEFFICIENTS) return view_by_coefficients(camera, ndc);
  if (method == UNPROJECT_MADD) return view_by_madd(camera, ndc);
  return view_by_chain(camera, ndc);
}

// The point that a depth buffer's value stands for.
vec3 world_from_screen(CameraUniforms camera, vec3 screen, int method) {
  return world_from_view(camera, view_from_ndc(camera, ndc_from_screen(camera, screen), method));
}

// ---- Rays ----

// Stands for infinity, which GLSL does not promise to handle.
const float CAMERA_ENDLESS = 1e30;

// The points origin + t * direction with t in [t_min, t_max]: all that a rasterizer would draw at
// one place on the screen. Nothing is drawn there if t_min > t_max.
struct CameraRay {
  vec3 origin;     // the point of the ray's line nearest to the eye
  vec3 direction;  // unit length
  float t_min;
  float t_max;
};

// Nothing here asks what kind of camera it is.
CameraRay camera_ray(CameraUniforms camera, vec2 screen, int method) {
  vec2 ndc = ndc_from_screen(camera, vec3(screen, 0.0)).xy;
  vec3 near_point = view_from_ndc(camera, vec3(ndc, camera.ndc_depth.x), method);

  // The ends stay homogeneous: an infinite far plane has w = 0, and part of an oblique one w < 0.
  vec4 at_near = camera.view_from_clip * vec4(ndc, camera.ndc_depth.x, 1.0);
  vec4 at_far = camera.view_from_clip * vec4(ndc, camera.ndc_depth.y, 1.0);

  // The direction is the derivative of xyz / w along NDC z. Subtracting two unprojected points
  // would cancel digits; here a frustum has only the second term and a box only the first.
  vec4 along = camera.view_from_clip[2] * (camera.ndc_depth.y - camera.ndc_depth.x);
  vec3 direction = normalize(along.xyz * at_near.w - at_near.xyz * along.w);

  // Measuring t from beside the eye keeps depths exact when the near plane is far behind it.
  // A ray that runs along an oblique near plane, or away from it, has no point on it.
  bool drawn = max(at_near.w, at_far.w) > 0.0;
  float t_near = dot(near_point, direction);
  vec3 origin = drawn ? near_point - t_near * direction : vec3(0.0);

  float endless = drawn ? CAMERA_ENDLESS : -CAMERA_ENDLESS;
  return CameraRay(world_from_view(camera, origin), world_from_view(camera, direction),
                   at_near.w > 0.0 ? t_near : -endless,
                   at_far.w > 0.0 ? dot(at_far.xyz, direction) / at_far.w : endless);
}

#endif  // __cplusplus
#endif  // RAYSTER_CAMERA_GLSL
