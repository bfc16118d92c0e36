#version 450
#extension GL_GOOGLE_include_directive : require
// Follows the shadow rays that met an opening: alpha, or a thin wall that does not bend a path.
// They are few, and the materials on their way cost more than a ray does. No path could run into a
// punctual light, so its rays go straight through solids too.

#include "common/status.glsl"
#include "light/shadow.glsl"
#include "path/bsdf.glsl"
#include "path/state.glsl"

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  Connection connection = load_connection(pixel);
  Ray ray = connection.ray;
  vec3 light = connection.light;
  uvec4 media = connection.media;
  Hit hit = NO_HIT;
  do {
    hit = traverse(ray, hit, true);
    if (hit.instance == NOTHING) break;
    Surface surface = surface_on_ray(ray, hit, vec2(0.0));
    media = media_before(surface, media);
    Appearance appearance = appearance_at(surface, -ray.direction, media);
    light *= medium_transmittance(media, hit.t - ray.t_min);
    if (HAS_LIGHTS != 0 && connection.punctual && appearance.solid) {
      light *= passing_through(appearance, surface.normal, ray.direction);
      media = media_beyond(surface, media);
    } else {
      light *= bsdf_of(appearance, surface.face_normal, -ray.direction).passing;
    }
    ray.t_min = hit.t;
  } while (largest(light) > 0.0);
  add_to_film(pixel, vec4(light * medium_transmittance(media, ray.t_max - ray.t_min), 0.0));
  check_loop_budget();
}
