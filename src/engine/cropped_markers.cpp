#include "engine/cropped_markers.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <map>

#include "base/output_file.h"
#include "base/text.h"
#include "formats/audio/audio_markers.h"
#include "formats/audio/audio_source.h"
#include "formats/audio/audio_tags.h"

namespace twiddle {
namespace {

int64_t word_at(std::string_view body, size_t at) {
  return at + 4 <= body.size() ? static_cast<int64_t>(little_endian(body.substr(at, 4))) : 0;
}

void set_word(std::string& body, size_t at, int64_t value) {
  body.replace(at, 4, little_endian_bytes(value, 4));
}

/// Edits the chunks of one file. A cue is known by its number to the chunks that refer to it.
class ChunkCrop {
public:
  ChunkCrop(const ChunkList& chunks, FrameSpan span) : span_(span) {
    const std::string list = labels_of(chunks);
    for_each_label(list, [&](const Chunk& label) {
      if (label.id == "ltxt") lengths_[word_at(label.body, 0)] = word_at(label.body, 4);
    });
    cues_ =
        chunks.family() == ChunkFamily::kAiff ? aiff_marks(chunks.body("MARK")) : cues(chunks.body("cue "));
  }

  /// Nothing for a chunk that is not understood.
  std::optional<std::string> cropped(const Chunk& chunk) const {
    if (chunk.id == "cue " || chunk.id == "MARK") return cues_;
    if (chunk.id == "LIST") return labels(chunk.body);
    if (chunk.id == "smpl") return sampler_loops(chunk.body);
    if (chunk.id == "INST") return aiff_loops(chunk.body);
    if (chunk.id == "bext") return time_stamp(chunk.body);
    if (chunk.id == "inst") return chunk.body;
    return std::nullopt;
  }

private:
  static std::string labels_of(const ChunkList& chunks) {
    for (const ChunkList::Place& place : chunks.all()) {
      if (place.id == "LIST" && chunks.body(&place).starts_with("adtl")) return chunks.body(&place);
    }
    return {};
  }

  template <class Take>
  static void for_each_label(const std::string& list, const Take& take) {
    for (size_t at = 4; at + 8 <= list.size();) {
      const size_t size = word_at(list, at + 4);
      take(Chunk{list.substr(at, 4), list.substr(at + 8, size)});
      at += 8 + size + size % 2;
    }
  }

  /// A region that reaches into the span is cut to it.
  std::optional<int64_t> keep(int64_t number, int64_t frame) {
    const int64_t length = lengths_[number];
    const FrameSpan inside{std::max(frame, span_.start), std::min(frame + length, span_.end)};
    if (inside.frames() < (length > 0 ? 1 : 0)) return std::nullopt;
    kept_lengths_[number] = inside.frames();
    return inside.start - span_.start;
  }

  std::string cues(const std::string& body) {
    constexpr size_t kCueBytes = 24;
    std::string kept;
    for (size_t at = 4; at + kCueBytes <= body.size(); at += kCueBytes) {
      std::string cue = body.substr(at, kCueBytes);
      const std::optional<int64_t> frame = keep(word_at(cue, 0), word_at(cue, 20));
      if (!frame) continue;
      if (word_at(cue, 4) == word_at(cue, 20)) set_word(cue, 4, *frame);  // Some programs put it here too.
      set_word(cue, 20, *frame);
      kept += cue;
    }
    return kept.empty() ? kept : little_endian_bytes(kept.size() / kCueBytes, 4) + kept;
  }

  std::string aiff_marks(const std::string& body) {
    std::string kept;
    for (size_t at = 2, size = 0; at + 7 <= body.size(); at += size) {
      size = 6 + (static_cast<uint8_t>(body[at + 6]) + 2) / 2 * 2;
      std::string mark = body.substr(at, size);
      const std::optional<int64_t> frame = keep(big_endian(mark.substr(0, 2)), big_endian(mark.substr(2, 4)));
      if (frame) kept += mark.replace(2, 4, big_endian_bytes(*frame, 4));
    }
    return kept.empty() ? kept : big_endian_bytes(kept_lengths_.size(), 2) + kept;
  }

  std::string labels(const std::string& list) const {
    std::string kept;
    for_each_label(list, [&](Chunk label) {
      const auto cue = kept_lengths_.find(word_at(label.body, 0));
      if (cue == kept_lengths_.end()) return;
      if (label.id == "ltxt" && label.body.size() >= 8) set_word(label.body, 4, cue->second);
      kept += chunk_bytes(ChunkFamily::kWav, label);
    });
    return kept.empty() ? kept : kept.insert(0, "adtl");
  }

  /// Only whole loops stay. The sampler's own data goes.
  std::string sampler_loops(const std::string& body) const {
    constexpr size_t kHeaderBytes = 36;
    constexpr size_t kLoopBytes = 24;
    if (body.size() < kHeaderBytes) return {};
    std::string kept = body.substr(0, kHeaderBytes);
    const size_t end = std::min<size_t>(body.size(), kHeaderBytes + kLoopBytes * word_at(body, 28));
    for (size_t at = kHeaderBytes; at + kLoopBytes <= end; at += kLoopBytes) {
      std::string loop = body.substr(at, kLoopBytes);
      if (word_at(loop, 8) < span_.start || word_at(loop, 12) >= span_.end) continue;
      for (const size_t field : {8, 12}) set_word(loop, field, word_at(loop, field) - span_.start);
      kept += loop;
    }
    set_word(kept, 28, static_cast<int64_t>((kept.size() - kHeaderBytes) / kLoopBytes));
    set_word(kept, 32, 0);
    return kept;
  }

  std::string aiff_loops(std::string body) const {
    for (size_t at = 8; at <= 14 && at + 6 <= body.size(); at += 6) {
      if (!kept_lengths_.contains(big_endian(body.substr(at + 2, 2))) ||
          !kept_lengths_.contains(big_endian(body.substr(at + 4, 2))))
        body.replace(at, 6, 6, '\0');
    }
    return body;
  }

  std::string time_stamp(std::string body) const {
    constexpr size_t kTimeAt = 338;  // EBU Tech 3285: the first sample, counted from midnight.
    if (body.size() < kTimeAt + 8) return {};
    return body.replace(kTimeAt, 8,
                        little_endian_bytes(little_endian(body.substr(kTimeAt, 8)) + span_.start, 8));
  }

  FrameSpan span_;
  std::map<int64_t, int64_t> lengths_;
  std::map<int64_t, int64_t> kept_lengths_;
  std::string cues_;
};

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
