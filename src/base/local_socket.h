#pragma once

#include <sys/types.h>

#include <filesystem>

#include "base/file_descriptor.h"

// Unix stream sockets between one user's processes, at paths of any length. None of them ever blocks.
namespace twiddle {

/// Replaces whatever has that name. Throws std::runtime_error.
FileDescriptor listen_at(const std::filesystem::path& path);

/// None if nobody waits, or if it was another user.
FileDescriptor accept_own_user(const FileDescriptor& listener);

/// None unless a process of this user listens there.
FileDescriptor connect_to_own_user(const std::filesystem::path& path);

pid_t peer_process_id(int socket);

}  // namespace twiddle
