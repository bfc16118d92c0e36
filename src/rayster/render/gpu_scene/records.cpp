#include "rayster/render/gpu_scene/records.hpp"

#include <algorithm>
#include <bit>

#include "common/shared.h"
#include "rayster/gl/driver.hpp"

namespace rayster {

namespace {

// A power of two, and no more than 2 GiB, beyond which some drivers' offsets overflow.
std::size_t page_texels() {
  return std::bit_floor(
      std::min<std::size_t>(gl::get_integer(GL_MAX_TEXTURE_BUFFER_SIZE), 1 << 27));
}

}  // namespace

std::size_t GpuRecords::most_texels() {
  return gpu::MOST_RECORD_PAGES * page_texels();
}

GpuRecords::GpuRecords(std::size_t texels) : page_bits_(std::countr_zero(page_texels())) {
  do {
    const std::size_t size = std::min(texels, page_texels());
    pages_.emplace_back(GL_RGBA32UI, size);
    texels -= size;
  } while (texels > 0);
}

template <typename Copy>
void GpuRecords::for_each_page(std::size_t offset, std::size_t bytes, Copy copy) {
  const std::size_t page_bytes = sizeof(glm::uvec4) << page_bits_;
  for (std::size_t done = 0; done < bytes;) {
    const std::size_t in_page = (offset + done) % page_bytes;
    const std::size_t count = std::min(bytes - done, page_bytes - in_page);
    copy(pages_.at((offset + done) / page_bytes).buffer(), in_page, done, count);
    done += count;
  }
}

void GpuRecords::write_bytes(const void* data, std::size_t offset, std::size_t bytes) {
  for_each_page(offset, bytes, [&](gl::Buffer& page, auto in_page, auto done, auto count) {
    page.write_bytes(static_cast<const std::byte*>(data) + done, in_page, count);
  });
}

void GpuRecords::read_bytes(void* data, std::size_t bytes, std::size_t offset) {
  for_each_page(offset, bytes, [&](gl::Buffer& page, auto in_page, auto done, auto count) {
    page.read_bytes(static_cast<std::byte*>(data) + done, count, in_page);
  });
}

void GpuRecords::define(gl::Defines& defines) const {
  if (pages_.size() == 1) return;
  defines.insert({{"RECORD_PAGES", pages_.size()}, {"RECORD_PAGE_BITS", page_bits_}});
}

void GpuRecords::bind() const {
  pages_[0].bind_image(gpu::IMAGE_RECORDS, GL_READ_ONLY);
  for (GLuint i = 0; i < pages_.size(); ++i) pages_[i].bind(gpu::UNIT_RECORDS + i);
}

}  // namespace rayster
