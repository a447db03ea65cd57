#include "plot/pango_library.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <optional>

#include "plot/embedded.h"

#ifdef __SANITIZE_ADDRESS__
/// Fontconfig links its objects by offsets, so LeakSanitizer takes those that are in use for lost.
extern "C" const char* __lsan_default_suppressions() {
  return "leak:libfontconfig.so\n";
}
#endif

namespace twiddle {
namespace {

/// Fontconfig knows fonts only by path, so this one gets a file in memory, which stays open.
void offer_font(const PangoLibrary& library, std::string_view font) {
  const int file = memfd_create("font", MFD_CLOEXEC);
  if (file < 0 || write(file, font.data(), font.size()) != std::ssize(font)) return;
  const std::string path = fmt::format("/proc/self/fd/{}", file);
  library.FcConfigAppFontAddFile(nullptr, reinterpret_cast<const FcChar8*>(path.c_str()));
}

std::optional<PangoLibrary> load_pango() {
  void* const handle = dlopen("libpangocairo-1.0.so.0", RTLD_LAZY);
  if (handle == nullptr) return std::nullopt;
  PangoLibrary library;
  bool is_whole = true;
  const auto find = [&]<class Function>(Function*& function, const char* name) {
    function = reinterpret_cast<Function*>(dlsym(handle, name));
    is_whole = is_whole && function != nullptr;
  };
#define TWIDDLE_FIND(name) find(library.name, #name);
  TWIDDLE_PANGO_FUNCTIONS(TWIDDLE_FIND)
#undef TWIDDLE_FIND
  if (!is_whole) return std::nullopt;
  offer_font(library, embedded::text_font());
  offer_font(library, embedded::bold_font());
  return library;
}

}  // namespace

const PangoLibrary* pango_library() {
  static const std::optional<PangoLibrary> library = load_pango();
  return library ? &*library : nullptr;
}

}  // namespace twiddle
