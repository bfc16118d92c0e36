#version 450
// Rectangles with one edge very near a pixel's centre, for gl/subpixel_probe.cpp. Pixel (i, j) of
// the 16 x 8 gets the edge that is 0.75 / 2^(i + 1) pixels from its centre. The bits of j choose
// whether the centre is inside, which side the rectangle lies on, and the axis.

void main() {
  ivec2 pixel = ivec2(gl_InstanceID % 16, gl_InstanceID / 16);
  float distance = ldexp(0.75, -pixel.x - 1);
  vec2 corner = vec2(gl_VertexID >> 1, gl_VertexID & 1);
  vec2 offset = mix(vec2((pixel.y & 1) != 0 ? -distance : distance, -0.5), vec2(0.5), corner);
  if ((pixel.y & 2) != 0) offset.x = -offset.x;
  if ((pixel.y & 4) != 0) offset = offset.yx;
  gl_Position = vec4((vec2(pixel) + 0.5 + offset) / vec2(8.0, 4.0) - 1.0, 0.0, 1.0);
}
