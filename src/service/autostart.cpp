#include "service/autostart.h"

#include <algorithm>

#include "base/small_file.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "base/user_folders.h"

namespace twiddle {
namespace {

constexpr std::string_view kEntryStart =
    "[Desktop Entry]\nType=Application\nName=Twiddle\nComment=Equalize the computer's sound\nIcon=twiddle\n"
    "Terminal=false\nExec=\"";
constexpr std::string_view kEntryEnd = "\" system on\n";

/// For within Exec's quotes. A reader takes off the escapes of any string first, then those of the quoting.
std::string escaped_for_exec(std::string_view word) {
  std::string escaped;
  for (const char c : word) {
    if (c == '"' || c == '`' || c == '$' || c == '\\') escaped += "\\\\";
    if (c == '\\' || c == '%') escaped += c;
    escaped += c;
  }
  return escaped;
}

/// As we write it, for a program in any place.
bool is_our_entry(std::string_view text) {
  if (!text.starts_with(kEntryStart)) return false;
  text.remove_prefix(kEntryStart.size());
  if (!text.ends_with(kEntryEnd)) return false;
  text.remove_suffix(kEntryEnd.size());
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\n' || (text[i] == '"' && (i == 0 || text[i - 1] != '\\'))) return false;
  }
  return true;
}

void require_ours(const std::filesystem::path& entry, IfExists if_foreign, const std::string& verb) {
  std::error_code error;
  if (if_foreign == IfExists::kReplace || !std::filesystem::exists(entry, error)) return;
  if (std::filesystem::is_regular_file(entry, error) && is_our_entry(read_small_file(entry))) return;
  throw std::runtime_error(entry.string() + " is not as Twiddle writes it. Add --force to " + verb + " it.");
}

}  // namespace

std::filesystem::path autostart_path() {
  std::filesystem::path path = config_path("autostart/twiddle-system.desktop");
  if (path.empty()) throw std::runtime_error("there is no place for the entry. Set HOME or XDG_CONFIG_HOME.");
  return path;
}

void add_autostart(const std::filesystem::path& entry, const std::filesystem::path& program,
                   IfExists if_foreign) {
  const std::string& name = program.native();
  if (!is_utf8(name) || std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
    throw std::runtime_error("a desktop cannot run " + quoted_excerpt(name) +
                             ". Install it under a plainer path.");
  require_ours(entry, if_foreign, "replace");
  std::error_code ignored;  // The write says it better.
  std::filesystem::create_directories(entry.parent_path(), ignored);
  write_whole_file(entry, std::string(kEntryStart).append(escaped_for_exec(name)).append(kEntryEnd),
                   IfExists::kReplace);
}

void remove_autostart(const std::filesystem::path& entry, IfExists if_foreign) {
  require_ours(entry, if_foreign, "remove");
  std::error_code error;
  std::filesystem::remove(entry, error);
  if (error) throw file_error("remove", entry, error.value());
}

}  // namespace twiddle
