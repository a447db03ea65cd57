#include "base/file_attributes.h"

#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "base/text.h"

namespace twiddle {
namespace {

/// By name. ACLs and security labels are among them.
using ExtendedAttributes = std::map<std::string, std::string>;

/// These vouch for a file's bytes, so they must not pass to other bytes.
bool vouches_for_content(std::string_view name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

std::optional<ExtendedAttributes> read_extended(
    const std::function<ssize_t(char*, size_t)>& list,
    const std::function<ssize_t(const char*, char*, size_t)>& get) {
  ExtendedAttributes attributes;
  std::string names(XATTR_LIST_MAX, '\0');
  const ssize_t length = list(names.data(), names.size());
  if (length < 0) return errno == ENOTSUP ? std::optional(attributes) : std::nullopt;
  names.resize(length);
  for (const std::string_view name : split(names, std::string_view("\0", 1))) {
    if (vouches_for_content(name)) continue;
    std::string value(XATTR_SIZE_MAX, '\0');
    const ssize_t size = get(std::string(name).c_str(), value.data(), value.size());
    if (size < 0) return std::nullopt;
    attributes.emplace(name, value.substr(0, size));
  }
  return attributes;
}

bool copy_extended(const char* model, int descriptor) {
  const auto wanted = read_extended(std::bind_front(::listxattr, model), std::bind_front(::getxattr, model));
  const auto present =
      read_extended(std::bind_front(::flistxattr, descriptor), std::bind_front(::fgetxattr, descriptor));
  if (!wanted || !present) return false;
  for (const auto& [name, value] : *present) {  // Such as the folder's default ACL.
    if (!wanted->contains(name) && ::fremovexattr(descriptor, name.c_str()) != 0) return false;
  }
  for (const auto& [name, value] : *wanted) {
    if (present->contains(name) && present->at(name) == value) continue;
    if (::fsetxattr(descriptor, name.c_str(), value.data(), value.size(), 0) != 0) return false;
  }
  return true;
}

}  // namespace

bool copy_file_attributes(const std::filesystem::path& model, int descriptor) {
  struct stat wanted {};
  struct stat got {};
  if (::stat(model.c_str(), &wanted) != 0 || ::fstat(descriptor, &got) != 0) return false;
  const auto has_owners = [&] { return got.st_uid == wanted.st_uid && got.st_gid == wanted.st_gid; };
  if (!has_owners() && ::fchown(descriptor, wanted.st_uid, wanted.st_gid) != 0) return false;
  if (!copy_extended(model.c_str(), descriptor)) return false;
  // Last, since a change of owner clears setuid and setgid. Some file systems only pretend, so we look.
  ::fchmod(descriptor, wanted.st_mode & ALLPERMS);
  return ::fstat(descriptor, &got) == 0 && has_owners() && got.st_mode == wanted.st_mode;
}

}  // namespace twiddle
