#include "engine/cropped_markers.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>

#include "base/output_file.h"
#include "base/small_file.h"
#include "base/text.h"
#include "engine/chunk_crop.h"
#include "formats/audio/audio_markers.h"
#include "formats/audio/audio_source.h"
#include "formats/audio/audio_tags.h"

namespace twiddle {
namespace {

void crop_tags(AudioTags& tags, FrameSpan span, std::vector<std::string>& dropped) {
  const auto frames_in = [&](const std::string& name) -> std::optional<double> {
    const auto tag = tags.text.find(name);
    return tag == tags.text.end() || tag->second.empty() ? std::nullopt : parse_number(tag->second[0]);
  };
  const auto move = [&](const std::string& name, int64_t by_frames) {
    if (const auto frames = frames_in(name)) tags.text[name] = {fmt::format("{:.0f}", *frames + by_frames)};
  };
  move("TIME_REFERENCE", span.start);
  const double loop_start = frames_in("LOOPSTART").value_or(frames_in("LOOP_START").value_or(-1));
  const double loop_end = frames_in("LOOPEND").value_or(
      frames_in("LOOP_END").value_or(loop_start + frames_in("LOOPLENGTH").value_or(0)));
  for (const char* name : {"LOOPSTART", "LOOP_START", "LOOPEND", "LOOP_END"}) move(name, -span.start);
  if (loop_start < span.start || loop_end > span.end) {
    for (const char* name : {"LOOPSTART", "LOOP_START", "LOOPEND", "LOOP_END", "LOOPLENGTH"})
      tags.text.erase(name);
  }
  if (std::erase_if(tags.text, [](const auto& tag) {
        return tag.first.starts_with("CHAPTER") || tag.first == "CUESHEET";
      }) > 0)
    dropped.emplace_back("chapters");
  if (tags.id3.find("CHAP") != std::string::npos || tags.id3.find("SYLT") != std::string::npos) {
    tags.id3.clear();
    dropped.emplace_back("ID3 chapters, timed lyrics or rating");
  }
}

std::string file_of_chunks(ChunkFamily family, const std::string& chunks) {
  if (family == ChunkFamily::kCaf) return fmt::format("caff{}{}", big_endian_bytes(0x10000, 4), chunks);
  return family == ChunkFamily::kAiff
             ? fmt::format("FORM{}AIFF{}", big_endian_bytes(chunks.size() + 4, 4), chunks)
             : fmt::format("RIFF{}WAVE{}", little_endian_bytes(chunks.size() + 4, 4), chunks);
}

}  // namespace

CroppedMarkers::CroppedMarkers(const std::filesystem::path& input, FrameSpan span)
    : input_(input), path_(input) {
  if (span.start == 0 && span.end == INT64_MAX) return;
  const FileDescriptor file = find_audio_source(input).open();
  const ChunkList chunks(file.get());
  const std::string markers = AudioMarkers(file.get()).bytes_for(chunks.family(), false, false);
  const AudioTags old_tags = read_tags(file.get(), input);
  AudioTags tags = old_tags;
  crop_tags(tags, span, dropped_);
  if (markers.empty() && tags.text == old_tags.text && tags.id3 == old_tags.id3) return;

  const ChunkFamily family = chunks.family() == ChunkFamily::kNone ? ChunkFamily::kWav : chunks.family();
  const ChunkCrop crop(chunks, span);
  std::string bytes;
  for (const ChunkList::Place& place : chunks.all()) {
    const Chunk chunk{place.id, &place == chunks.sound() ? "" : chunks.body(&place)};
    if (chunk.body.empty() || markers.find(chunk_bytes(family, chunk)) == std::string::npos) continue;
    const std::optional<std::string> body = crop.cropped(chunk);
    if (!body) dropped_.push_back(fmt::format("\"{}\" chunk", chunk.id));
    if (body && !body->empty()) bytes += chunk_bytes(family, {chunk.id, *body});
  }
  bytes += tag_chunk_bytes(tags, family, dropped_);
  stand_in_ = open_scratch_file();
  if (!write_at(stand_in_.get(), 0, file_of_chunks(family, bytes)))
    throw file_error("keep a temporary copy of the markers of", input, errno);
  path_ = fmt::format("/proc/{}/fd/{}", ::getpid(), stand_in_.get());
}

std::vector<std::string> CroppedMarkers::warnings(std::vector<std::string> of_writer) const {
  for (std::string& warning : of_writer) {
    if (const size_t at = warning.rfind(path_.string()); at != std::string::npos)
      warning.replace(at, path_.string().size(), input_.string());
  }
  of_writer.reserve(of_writer.size() + dropped_.size());
  for (const std::string& what : dropped_)
    of_writer.push_back(fmt::format("a part of {} does not keep its {}", input_.string(), what));
  return of_writer;
}

}  // namespace twiddle
