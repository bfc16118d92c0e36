#version 450
#extension GL_GOOGLE_include_directive : require
// The rasterizer's way to find the surface behind a pixel. trace.comp is the other. It writes a
// G-buffer that names the triangle and holds no position (Burns and Hunt 2013).

#include "camera/pixel_ray.glsl"
#include "material/presence.glsl"

layout(binding = UNIT_HITS) uniform usampler2D peeled_hits;

layout(location = 0) flat in uvec2 drawn;
layout(location = 0) out uvec4 found;  // instance, triangle and screen z

// Depth peeling (Everitt 2001). Of fragments at one depth, the last drawn was peeled first.
bool is_peeled(ivec2 pixel) {
  uvec4 last = texelFetch(peeled_hits, pixel, 0);
  float toward_far = pass.camera.ndc_depth.y - pass.camera.ndc_depth.x;
  float behind = (gl_FragCoord.z - uintBitsToFloat(last.z)) * toward_far;
  bool earlier = drawn.x < last.x || (drawn.x == last.x && drawn.y < last.y);
  return behind < 0.0 || (behind == 0.0 && !earlier);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  if (HAS_SEE_THROUGH && AOV_PASS == 0 && pass.peeling != 0u && is_peeled(pixel)) discard;
  bool front = gl_FrontFacing != (load_instance(drawn.x).mirrored != 0u);
  if (is_hidden_twin(drawn.y, front)) discard;
  if (HAS_ALPHA != 0 || CULL != 0) {
    Surface surface = surface_on_ray(pixel_ray(pixel), Hit(drawn.x, drawn.y, 0.0), vec2(0.0));
    // A solid that was entered is left again, or it would absorb nothing.
    bool way_out =
        AOV_PASS == 0 && pass.peeling != 0u && load_material(surface.material).solid != 0u;
    if (!passes_alpha_test(surface) || (is_culled(surface, front) && !way_out)) discard;
  }
  found = uvec4(drawn, floatBitsToUint(gl_FragCoord.z), 0u);
}
