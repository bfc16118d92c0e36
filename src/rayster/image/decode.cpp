#include "rayster/image/decode.hpp"

#include "rayster/base/error.hpp"
#include "rayster/image/exr.hpp"
#include "rayster/image/hdr.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/image/npz.hpp"
#include "rayster/image/pfm.hpp"
#include "rayster/image/png16.hpp"
#include "rayster/image/tiff_depth.hpp"
#include "rayster/image/tiff_file.hpp"

namespace rayster {

ScalarImage decode_depth_image(std::string_view bytes, const std::string& name) {
  if (is_npy(bytes)) return decode_npy(bytes, name);
  if (is_exr(bytes)) return decode_exr_depth(bytes, name);
  if (is_pfm(bytes)) return decode_pfm(bytes, name);
  if (is_png(bytes)) return decode_png_depth(bytes, name);
  if (is_tiff_file(bytes)) return decode_tiff_depth(bytes, name);
  if (is_npz(bytes)) return decode_npz(bytes, name);
  if (bytes.empty()) throw input_error("{}: the file is empty", name);
  throw input_error("{}: not a depth image; NPY, NPZ, EXR, PFM, TIFF and PNG are read", name);
}

bool is_linear_image(std::string_view bytes) {
  return is_exr(bytes) || is_hdr(bytes);
}

Image<glm::vec3> decode_linear_image(std::string_view bytes, const std::string& name) {
  if (is_exr(bytes)) return decode_exr_color(bytes, name);
  if (is_hdr(bytes)) return decode_hdr(bytes, name);
  if (bytes.empty()) throw input_error("{}: the file is empty", name);
  throw input_error("{}: it does not start as an .exr or .hdr file does", name);
}

}  // namespace rayster
