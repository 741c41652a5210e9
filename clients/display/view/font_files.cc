#include "clients/display/view/font_files.h"

#include <array>
#include <cstdlib>
#include <filesystem>

#include "common/base/errors.h"

namespace mirrorlab::display {
namespace {

constexpr std::array kUsualFonts = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",    // Debian, Ubuntu
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",  // Fedora
    "/usr/share/fonts/dejavu/DejaVuSans.ttf",             // Alpine
    "/usr/share/fonts/TTF/DejaVuSans.ttf",                // Arch
    "/usr/share/fonts/truetype/DejaVuSans.ttf",           // openSUSE
    "/usr/local/share/fonts/dejavu/DejaVuSans.ttf",       // FreeBSD
    "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
    "/System/Library/Fonts/Helvetica.ttc",
    "C:/Windows/Fonts/segoeui.ttf",
    "C:/Windows/Fonts/arial.ttf",
    // For Chinese, Japanese and Korean.
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/wqy/wqy-zenhei.ttc",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
    "C:/Windows/Fonts/msyh.ttc",
    "C:/Windows/Fonts/malgun.ttf",
    // For the scripts of India and Thailand.
    "/usr/share/fonts/truetype/freefont/FreeSerif.ttf",
};

}  // namespace

std::vector<std::string> FindFontFiles() {
  std::vector<std::string> files;
  if (const char* chosen = std::getenv("MIRRORLAB_FONT"); chosen != nullptr && *chosen != '\0') {
    files.emplace_back(chosen);
  }
  for (const char* file : kUsualFonts) {
    if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) files.emplace_back(file);
  }
  if (files.empty()) {
    Fail("no font found, such as {}: install fonts-dejavu-core, or set MIRRORLAB_FONT to a .ttf file", kUsualFonts[0]);
  }
  return files;
}

}  // namespace mirrorlab::display
