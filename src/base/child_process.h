#pragma once

#include <sys/types.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/file_descriptor.h"

namespace twiddle {

/// Another program, started with no shell, whose output we read. It is killed if it outlives this.
class ChildProcess {
public:
  /// Null if no such program is on the PATH.
  static std::unique_ptr<ChildProcess> start(const std::vector<std::string>& arguments);

  ChildProcess(pid_t id, FileDescriptor output, FileDescriptor messages);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Fills `bytes` unless the output ends. Returns how many it read.
  size_t read(std::span<std::byte> bytes);

  /// Stops listening, which the child can notice.
  void close_output() { output_ = FileDescriptor(); }

  /// Waits for its end, and returns whether it succeeded.
  bool finish();

  /// What it wrote to its standard error, up to a megabyte.
  std::string messages() const { return read_at(messages_.get(), 0, size_t{1} << 20); }

private:
  pid_t id_;
  bool succeeded_ = false;
  FileDescriptor output_;
  FileDescriptor messages_;
};

/// In a ChildProcess: returns once the parent has gone or stopped listening, whatever signals come meanwhile.
void outlive_parent();

}  // namespace twiddle
