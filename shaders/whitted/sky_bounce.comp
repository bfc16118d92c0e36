#version 450
#extension GL_GOOGLE_include_directive : require
// Finishes the rays of sky.comp that met a surface. Unless they pass through, it is taken to be a
// Lambert one, and a second ray asks whether the environment lights it.

#define MIP_LEVELS 0

#include "light/shadow.glsl"
#include "occlusion/sums.glsl"
#include "whitted/sky_light.glsl"

// Keeps the series of bounces finite in a white room.
const float MOST_RETURNED = 0.95;

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  BlockedRay blocked = load_blocked_ray(pixel);
  SkySample first = blocked.drawn;
  Ray ray = Ray(blocked.origin, first.direction, 0.0, CAMERA_ENDLESS);
  Hit hit = blocked.hit;
  float choice = blue_noise(pixel, FOR_SKY_CHOICES).y;

  vec3 expected = first.radiance;
  vec3 arrived = first.radiance;  // if the ray gets out
  vec3 bounce_albedo = vec3(0.0);
  bool bounced = false;
  uvec4 media = NO_MEDIA;
  do {
    Surface surface = surface_on_ray(ray, hit, vec2(0.0));
    media = media_before(surface, media);
    Appearance appearance = appearance_at(surface, -ray.direction, media);
    vec3 passing = passing_through(appearance, surface.normal, ray.direction);
    if (HAS_SEE_THROUGH && happens(largest(passing), choice)) {
      arrived *= medium_transmittance(media, hit.t - ray.t_min) * passing / largest(passing);
      // A lens bends slanting light elsewhere, as light/shadow.glsl has it. A window does not.
      if (appearance.eta != 1.0 && surface.curvature > 0.0)
        arrived *= abs(dot(surface.normal, ray.direction));
      media = media_beyond(surface, media);
      ray.t_min = hit.t;
    } else if (bounced) {
      // The light at the second surface is taken to be what this pixel gets. Solving for that takes
      // the ray out of the ratio's denominator, which sums all later bounces for free.
      expected -= min(expected, 1.0) * min(bounce_albedo * appearance.base_color, MOST_RETURNED);
      arrived = vec3(0.0);
      break;
    } else {
      arrived = appearance.base_color / max(blocked.open_brightness, 1e-30);
      if (appearance.unlit) break;
      vec3 lit = diffuse_environment(surface.normal);
      SkySample second = sample_sky(SkyLobe(surface.normal, 1.0, surface.face_normal, lit), 0.0,
                                    blue_noise(pixel, FOR_SKY_BOUNCE), choice);
      arrived *= mean_of(lit) * second.radiance / mean_of(second.radiance);
      bounce_albedo = appearance.base_color;
      bounced = true;
      ray = ray_from(surface, second.direction);
      hit = NO_HIT;
    }
    hit = traverse(ray, hit, bounced);
  } while (hit.instance != NOTHING);
  add_shadow_ray(pixel, first.weight * expected, first.weight * arrived);
  check_loop_budget();
}
