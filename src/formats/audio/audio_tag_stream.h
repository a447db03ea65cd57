#pragma once

#include <sys/stat.h>
#include <taglib/tiostream.h>

#include <algorithm>
#include <cerrno>
#include <string>
#include <type_traits>

#include "base/file_descriptor.h"
#include "base/output_file.h"

namespace twiddle {

inline std::string_view view_of(const TagLib::ByteVector& bytes) {
  return {bytes.data(), bytes.size()};
}

inline TagLib::ByteVector byte_vector_of(std::string_view bytes) {
  return {bytes.data(), static_cast<unsigned>(bytes.size())};
}

/// An open file as TagLib sees it. Its own stream does not notice a failed write, and moves sound slowly.
class TagStream final : public TagLib::IOStream {
  using Offset = decltype(std::declval<TagLib::IOStream>().tell());
  using Start = std::conditional_t<(TAGLIB_MAJOR_VERSION >= 2), Offset, unsigned long>;
  using Count = std::conditional_t<(TAGLIB_MAJOR_VERSION >= 2), size_t, unsigned long>;

public:
  /// TagLib tries the format that `name` suggests first.
  TagStream(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  /// Of the first write that failed, or 0.
  int error() const { return error_; }

  TagLib::FileName name() const override { return name_.c_str(); }
  bool readOnly() const override { return false; }
  bool isOpen() const override { return true; }
  Offset tell() const override { return position_; }

  Offset length() override {
    struct stat status {};
    return ::fstat(descriptor_, &status) == 0 ? status.st_size : 0;
  }

  void seek(Offset offset, Position from) override {
    position_ = std::max<Offset>(offset + (from == Current ? position_ : from == End ? length() : 0), 0);
  }

  TagLib::ByteVector readBlock(Count count) override {
    const std::string bytes =
        read_at(descriptor_, position_, std::min<Count>(count, std::max<Offset>(length() - position_, 0)));
    position_ += static_cast<Offset>(bytes.size());
    return byte_vector_of(bytes);
  }

  void writeBlock(const TagLib::ByteVector& bytes) override {
    check(write_at(descriptor_, position_, view_of(bytes)));
    position_ += bytes.size();
  }

  void insert(const TagLib::ByteVector& bytes, Start start, Count replaced) override {
    position_ = static_cast<Offset>(start);
    move_rest(position_ + static_cast<Offset>(replaced), position_ + bytes.size());
    writeBlock(bytes);
  }

  void removeBlock(Start start, Count count) override { insert({}, start, count); }
  void truncate(Offset size) override { check(::ftruncate(descriptor_, size) == 0); }

private:
  void check(bool succeeded) {
    if (!succeeded && error_ == 0) error_ = errno;
  }

  void move_rest(Offset from, Offset to) {
    constexpr Offset kBlockBytes = 1 << 20;
    if (from == to) return;
    const Offset size = std::max<Offset>(length() - from, 0);
    for (Offset done = 0; done < size && error_ == 0; done += kBlockBytes) {
      const Offset count = std::min(kBlockBytes, size - done);
      const Offset at = to < from ? done : size - done - count;
      check(write_at(descriptor_, to + at, read_at(descriptor_, from + at, count)));
    }
    truncate(to + size);
  }

  int descriptor_;
  std::string name_;
  Offset position_ = 0;
  int error_ = 0;
};

}  // namespace twiddle
