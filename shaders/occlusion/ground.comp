#version 450
#extension GL_GOOGLE_include_directive : require
// One sample of the shadow catcher: a plane that is in no BVH. It lies under the whole scene, so it
// hides nothing, and its shadows only darken the background.

#include "camera/pixel_ray.glsl"
#include "common/group.glsl"
#include "light/lights.glsl"
#include "light/shadow.glsl"
#include "light/sky_sampling.glsl"
#include "occlusion/sums.glsl"

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  Ray ray = ray_through(vec2(pixel) + blue_noise(pixel, FOR_GROUND_PLACE));
  vec3 up = world_from_map(vec3(0.0, 1.0, 0.0));
  float descent = -dot(ray.direction, up);
  float t = (dot(ray.origin, up) - pass.ground) / max(descent, 1e-9);
  if (descent <= 1e-9 || t < ray.t_min || t >= ray.t_max) return;
  vec3 position = ray.origin + t * ray.direction;
  position += up * (pass.ground - dot(position, up));

  // The environment and the punctual lights compete for the ray by their irradiance.
  vec2 choices = blue_noise(pixel, FOR_SKY_CHOICES);
  vec3 sky = diffuse_environment(up);
  SkySample drawn =
      sample_sky(SkyLobe(up, 1.0, up, sky), 0.0, blue_noise(pixel, FOR_SKY_DIRECTION), choices.x);
  Ray shadow = Ray(position, drawn.direction, 0.0, CAMERA_ENDLESS);
  vec3 expected = drawn.weight * drawn.radiance;
  float total = PI * mean_of(sky);
  for (int i = 0; HAS_LIGHTS != 0 && i < pass.lights.y; ++i) {
    Illumination light = illumination_at(position, load_light(i));
    float weight = mean_of(light.irradiance) * saturate(dot(light.to_light, up));
    if (replaces(weight, total, choices.y)) {
      shadow = Ray(position, light.to_light, 0.0, light.reach * (1.0 - 1e-4));
      expected = light.irradiance / mean_of(light.irradiance) + 1e-3;
    }
  }
  if (total > 0.0) {
    add_unshadowed(pixel, vec3(1.0), vec3(0.0, 0.0, 1.0));
    add_shadow_ray(pixel, expected, expected * transmittance(shadow, NO_MEDIA));
  }
  check_loop_budget();
}
