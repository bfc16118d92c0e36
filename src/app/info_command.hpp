#pragma once

namespace rayster::app {

struct InfoOptions {
  bool json = false;
};

int run_info(const InfoOptions& options);

}  // namespace rayster::app
