// The ray behind a pixel of the tile.
#ifndef PIXEL_RAY_GLSL
#define PIXEL_RAY_GLSL

#include "bvh/geometry.glsl"
#include "camera/distortion.glsl"

#ifndef DISTORTION
#define DISTORTION DISTORTION_ANGLE
#endif

// The pinhole's ray, turned to where the lens looks. It still runs from the near to the far plane,
// or between spheres of those radii if the lens also looks sideways.
Ray through_lens(CameraRay pinhole, vec2 screen) {
  vec2 ndc = ndc_from_screen(pass.camera, vec3(screen, 0.0)).xy;
  vec3 view = view_from_ndc(pass.camera, vec3(ndc, pass.camera.ndc_depth.x), UNPROJECT);
  vec2 landed = vec2(view.x, -view.y) / -view.z;
  vec3 toward;
  bool seen = lens_direction(pass.distortion, DISTORTION, landed, toward);

  float stretch = 1.0 / length(vec3(landed, 1.0));
  if (pass.distortion.clips_by_distance == 0u) stretch /= max(toward.z, 1e-7);
  float t_max = min(pinhole.t_max * stretch, CAMERA_ENDLESS);
  return Ray(vec3(0.0), world_from_view(pass.camera, toward * vec3(1.0, -1.0, -1.0)),
             pinhole.t_min * stretch, seen ? t_max : 0.0);
}

Ray ray_through(vec2 screen) {
  CameraRay ray = camera_ray(pass.camera, screen, UNPROJECT);
  if (DISTORTION != DISTORTION_NONE) return through_lens(ray, screen);
  return Ray(ray.origin, ray.direction, ray.t_min, ray.t_max);
}

Ray pixel_ray(ivec2 pixel) {
  return ray_through(vec2(pixel) + 0.5);
}

// A sample's width at the ray's origin, and its growth for each unit of t (Akenine-Moeller et al.
// 2019, "Texture level of detail strategies for real-time ray tracing").
vec2 pixel_cone(ivec2 pixel) {
  Ray ray = pixel_ray(pixel);
  Ray above = pixel_ray(pixel + ivec2(0, 1));
  return pass.footprint *
         vec2(distance(ray.origin, above.origin), distance(ray.direction, above.direction));
}

#endif
