#pragma once

namespace rayster::gl {

/// The bits below a pixel to which the current context's rasterizer snaps vertices, up to 16. They
/// are measured, once, since GL_SUBPIXEL_BITS is only a least: Zink reports 4 and has 8.
int subpixel_bits();

}  // namespace rayster::gl
