// Tags out of each format.
#include <taglib/apefile.h>
#include <taglib/apetag.h>
#include <taglib/asftag.h>
#include <taglib/attachedpictureframe.h>
#include <taglib/fileref.h>
#include <taglib/flacfile.h>
#include <taglib/mp4tag.h>
#include <taglib/mpcfile.h>
#include <taglib/mpegfile.h>
#include <taglib/textidentificationframe.h>
#include <taglib/tpropertymap.h>
#include <taglib/wavpackfile.h>
#include <taglib/xiphcomment.h>

#include "formats/audio/audio_tag_containers.h"
#include "formats/audio/audio_tags.h"

namespace twiddle {
namespace {

std::string up_to_nul(std::string_view bytes) {
  return std::string(bytes.substr(0, bytes.find('\0')));
}

void take_text(const TagLib::PropertyMap& properties, AudioTags& tags) {
  for (const auto& [name, values] : properties) {
    std::vector<std::string> texts;
    for (const TagLib::String& value : values) {
      if (!value.isEmpty()) texts.push_back(value.to8Bit(true));
    }
    if (!texts.empty()) tags.text.try_emplace(name.to8Bit(true), std::move(texts));
  }
}

void take_picture(int role, const TagLib::String& mime_type, const TagLib::String& description,
                  const TagLib::ByteVector& bytes, AudioTags& tags) {
  if (bytes.isEmpty()) return;
  tags.pictures.push_back(
      {role, mime_type.isEmpty() ? mime_type_of_picture(view_of(bytes)) : mime_type.to8Bit(true),
       description.to8Bit(true), std::string(view_of(bytes))});
}

void take_pictures(const TagLib::List<TagLib::FLAC::Picture*>& pictures, AudioTags& tags) {
  for (const auto* picture : pictures)
    take_picture(picture->type(), picture->mimeType(), picture->description(), picture->data(), tags);
}

/// Roles and names in turn. TagLib passes over the whole list if one role is new to it.
void take_people(const TagLib::StringList& fields, AudioTags& tags) {
  TagLib::PropertyMap people;
  for (unsigned i = 0; i + 1 < fields.size(); i += 2) people[fields[i]].append(fields[i + 1]);
  take_text(people, tags);
}

void take_id3(id3v2::Tag& tag, AudioTags& tags) {
  if (tag.isEmpty()) return;
  take_text(tag.properties(), tags);
  for (const id3v2::Frame* frame : tag.frameList()) {
    if (const auto* picture = dynamic_cast<const id3v2::AttachedPictureFrame*>(frame))
      take_picture(picture->type(), picture->mimeType(), picture->description(), picture->picture(), tags);
  }
  for (const id3v2::Frame* frame : tag.frameList("TIPL")) {
    const auto* people = dynamic_cast<const id3v2::TextIdentificationFrame*>(frame);
    if (people != nullptr && people->asProperties().isEmpty()) take_people(people->fieldList(), tags);
  }
  tags.id3 = view_of(tag.render());
}

void take_ape(const TagLib::APE::Tag* tag, AudioTags& tags) {
  if (tag == nullptr) return;
  take_text(tag->properties(), tags);
  for (const auto& [name, item] : tag->itemListMap()) {
    if (!name.upper().startsWith("COVER ART")) continue;
    const TagLib::ByteVector bytes = item.binaryData();  // A file name comes first.
    take_picture(name.upper() == "COVER ART (BACK)" ? 4 : 3, {}, {}, bytes.mid(bytes.find('\0') + 1), tags);
  }
}

void take_wav_info(std::string_view list, AudioTags& tags) {
  for (size_t at = 4; at + 8 <= list.size();) {
    const size_t size = little_endian(list.substr(at + 4, 4));
    std::string name(list.substr(at, 4));
    for (const auto& [id, known] : kWavInfoNames) {
      if (list.substr(at, 4) == id) name = known;
    }
    tags.add_foreign(name, up_to_nul(list.substr(at + 8, size)));
    at += 8 + size + size % 2;
  }
}

void take_caf_info(std::string_view info, AudioTags& tags) {
  for (size_t at = 4; at < info.size();) {
    const std::string name = up_to_nul(info.substr(at));
    const std::string value = up_to_nul(info.substr(std::min(at + name.size() + 1, info.size())));
    tags.add_foreign(name, value);
    at += name.size() + value.size() + 2;
  }
}

void take_chunks(const ChunkList& chunks, AudioTags& tags) {
  for (const char* id : {"id3 ", "ID3 "}) take_id3(LoneId3Tag(chunks.body(id)).get(), tags);
  for (const ChunkList::Place& place : chunks.all()) {
    if (place.id != "LIST") continue;
    if (const std::string list = chunks.body(&place); list.starts_with("INFO")) take_wav_info(list, tags);
  }
  for (const auto& [id, name] : kAiffTextNames) tags.add_foreign(name, up_to_nul(chunks.body(id)));
  take_caf_info(chunks.body("info"), tags);
}

void take_file(TagLib::File& file, AudioTags& tags) {
  if (auto* mpeg = dynamic_cast<TagLib::MPEG::File*>(&file)) {
    if (mpeg->hasID3v2Tag()) take_id3(*mpeg->ID3v2Tag(), tags);
    take_ape(mpeg->APETag(), tags);
  }
  take_text(file.properties(), tags);
  if (auto* flac = dynamic_cast<TagLib::FLAC::File*>(&file)) {
    take_pictures(flac->pictureList(), tags);
    if (flac->hasXiphComment()) take_pictures(flac->xiphComment()->pictureList(), tags);
  }
  if (auto* wavpack = dynamic_cast<TagLib::WavPack::File*>(&file)) take_ape(wavpack->APETag(), tags);
  if (auto* monkey = dynamic_cast<TagLib::APE::File*>(&file)) take_ape(monkey->APETag(), tags);
  if (auto* musepack = dynamic_cast<TagLib::MPC::File*>(&file)) take_ape(musepack->APETag(), tags);
  if (auto* xiph = dynamic_cast<TagLib::Ogg::XiphComment*>(file.tag()))
    take_pictures(xiph->pictureList(), tags);
  if (auto* mp4 = dynamic_cast<TagLib::MP4::Tag*>(file.tag()); mp4 != nullptr && mp4->contains("covr")) {
    for (const auto& cover : mp4->item("covr").toCoverArtList()) take_picture(3, {}, {}, cover.data(), tags);
  }
  if (auto* asf = dynamic_cast<TagLib::ASF::Tag*>(file.tag())) {
    for (const auto& attribute : asf->attribute("WM/Picture")) {
      const TagLib::ASF::Picture picture = attribute.toPicture();
      take_picture(picture.type(), picture.mimeType(), picture.description(), picture.picture(), tags);
    }
  }
}

}  // namespace

AudioTags read_tags(int descriptor, const std::filesystem::path& name) {
  AudioTags tags;
  if (const ChunkList chunks(descriptor); chunks.family() != ChunkFamily::kNone) {
    take_chunks(chunks, tags);
    return tags;
  }
  TagStream stream(descriptor, read_at(descriptor, 0, 4) == "fLaC" ? "sound.flac" : name.string());
  if (const TagLib::FileRef file(&stream, false); !file.isNull()) take_file(*file.file(), tags);
  return tags;
}

}  // namespace twiddle
