// The GPUs and software drivers that EGL offers, and which of them to try.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rayster::gl {

struct EglDevice {
  void* handle = nullptr;
  bool software = false;
  std::string name;         ///< as in "GPU at /dev/dri/card0"
  std::string render_node;  ///< the file that Mesa needs for it, if EGL tells
  bool has_cuda = false;
  /// As CUDA numbers it in this process, so none if CUDA_VISIBLE_DEVICES hides it.
  std::optional<int> cuda_index;
};

/// GPUs first, then software. `--device` counts in this list.
std::vector<EglDevice> list_devices();

/// The indices to try when no device is named. A scheduler hands out GPUs by setting
/// CUDA_VISIBLE_DEVICES: with `follow_cuda`, those come first and the hidden ones not at all.
std::vector<int> default_order(const std::vector<EglDevice>& devices, bool follow_cuda);

bool has_client_extension(const std::string& name);

}  // namespace rayster::gl
