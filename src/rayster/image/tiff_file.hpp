// The first image of a TIFF file in memory. libtiff's messages come here, and are never printed.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#ifdef RAYSTER_HAS_TIFF
#include <tiffio.h>
#endif

namespace rayster {

bool is_tiff_file(std::string_view bytes);

#ifdef RAYSTER_HAS_TIFF

class TiffFile {
 public:
  /// It refers to both arguments. Throws InputError.
  TiffFile(std::string_view bytes, const std::string& name);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* get() const { return file_.get(); }
  bool tiled() const { return TIFFIsTiled(get()) != 0; }

  template <typename Value>
  Value field(std::uint32_t tag) const {
    Value value = 0;
    TIFFGetFieldDefaulted(get(), tag, &value);
    return value;
  }

  /// Throws InputError with libtiff's first complaint.
  [[noreturn]] void fail() const;

 private:
  static tmsize_t read(thandle_t user, void* target, tmsize_t size);
  static toff_t seek(thandle_t user, toff_t offset, int from);
  [[gnu::format(printf, 4, 0)]] static int note_error(TIFF* file, void* user, const char* module,
                                                      const char* format, va_list values);

  std::string_view bytes_;
  const std::string& name_;
  toff_t at_ = 0;
  std::array<char, 200> error_{};
  std::unique_ptr<TIFF, decltype(&TIFFClose)> file_{nullptr, TIFFClose};
};

#endif

}  // namespace rayster
