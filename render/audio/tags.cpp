// TagLib's C interface reaches neither covers nor custom fields before its version 2.
#include "audio/tags.h"

#include "base/stale_tags.h"

#include <aifffile.h>
#include <attachedpictureframe.h>
#include <cerrno>
#include <commentsframe.h>
#include <cstring>
#include <fileref.h>
#include <flacfile.h>
#include <id3v2tag.h>
#include <mp4file.h>
#include <mpegfile.h>
#include <string>
#include <textidentificationframe.h>
#include <tfilestream.h>
#include <tpropertymap.h>
#include <vector>
#include <wavfile.h>
#include <xiphcomment.h>

using namespace TagLib;

namespace {

const char* const mask_key = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";
const char* const free_form = "----:com.apple.iTunes:";
const unsigned largest_flac_picture_bytes = (1U << 24) - 4096;
const unsigned flac_stream_info_end = 42;

// TagLib takes the type from the name, and ignores a write that fails.
struct Stream : FileStream {
    TagFile source;
    std::string typed_name;
    int error = 0;

    Stream(TagFile file, bool is_read_only)
        : FileStream(("/dev/fd/" + std::to_string(file.fd)).c_str(), is_read_only), source(file),
          typed_name(std::string("file.") + (file.type ? file.type : "")) {
    }
    FileName name() const override {
        return typed_name.c_str();
    }
    void writeBlock(const ByteVector& bytes) override {
        errno = 0;
        FileStream::writeBlock(bytes);
        seek(0, Current); // flushes
        error = error ? error : errno;
    }
};

struct Picture {
    ByteVector bytes;
    String mime_type;
    String description;
    int role; // ID3 and FLAC number them alike
};

// A file with at most one of the three families of tag.
struct Tagged {
    Stream stream;
    FileRef reference;
    File* file = nullptr;
    FLAC::File* flac = nullptr;
    ID3v2::Tag* id3 = nullptr;
    Ogg::XiphComment* xiph = nullptr;
    MP4::Tag* mp4 = nullptr;

    Tagged(TagFile source, bool is_read_only) : stream(source, is_read_only) {
        reference = source.type && stream.isOpen() ? FileRef(&stream, false) : FileRef();
        if (reference.isNull()) {
            return;
        }
        file = reference.file();
        flac = dynamic_cast<FLAC::File*>(file);
        xiph = flac ? flac->xiphComment(true) : dynamic_cast<Ogg::XiphComment*>(file->tag());
        mp4 = dynamic_cast<MP4::Tag*>(file->tag());
        auto* mpeg = dynamic_cast<MPEG::File*>(file);
        auto* wav = dynamic_cast<RIFF::WAV::File*>(file);
        id3 = mpeg  ? mpeg->ID3v2Tag(true)
              : wav ? wav->ID3v2Tag()
                    : dynamic_cast<ID3v2::Tag*>(file->tag());
    }
};

bool is_stale(const Tagged& from, const String& key) {
    return key == mask_key || tag_is_of_coding(key.toCString(true)) ||
           (from.stream.source.is_relevelled && tag_is_gain(key.toCString(true)));
}

// libsndfile has carried a WAV file's INFO list already.
PropertyMap properties_of(const Tagged& from) {
    PropertyMap all = dynamic_cast<RIFF::WAV::File*>(from.file) ? from.id3->properties()
                      : from.file                               ? from.file->properties()
                                                                : PropertyMap();
    for (const String& key : all.unsupportedData()) {
        if (from.mp4 && key.startsWith(free_form)) {
            all.insert(key.substr(strlen(free_form)), from.mp4->item(key).toStringList());
        }
    }
    PropertyMap kept;
    for (const auto& entry : all) {
        if (!is_stale(from, entry.first) && !entry.first.startsWith("ENCOD")) {
            kept.insert(entry.first, entry.second);
        }
    }
    return kept;
}

std::vector<Picture> pictures_of(const Tagged& from) {
    std::vector<Picture> pictures;
    if (from.xiph) {
        for (const auto* one : from.flac ? from.flac->pictureList() : from.xiph->pictureList()) {
            pictures.push_back({one->data(), one->mimeType(), one->description(), one->type()});
        }
    } else if (from.id3) {
        for (const auto* frame : from.id3->frameList("APIC")) {
            if (const auto* one = dynamic_cast<const ID3v2::AttachedPictureFrame*>(frame)) {
                pictures.push_back(
                    {one->picture(), one->mimeType(), one->description(), one->type()});
            }
        }
    } else if (from.mp4 && from.mp4->contains("covr")) {
        for (const auto& one : from.mp4->item("covr").toCoverArtList()) {
            const char* type = one.format() == MP4::CoverArt::PNG ? "image/png" : "image/jpeg";
            pictures.push_back({one.data(), type, "", FLAC::Picture::FrontCover});
        }
    }
    return pictures;
}

bool has_chapters(const Tagged& from) {
    return from.id3 && !from.id3->frameList("CHAP").isEmpty();
}

// With its header. TagLib keeps such a block in a file, but does not hand it out.
ByteVector cue_sheet_of(const Tagged& from) {
    const unsigned cue_sheet_kind = 5;
    const unsigned is_last = 1U << 31;
    const auto start = from.flac ? from.flac->find("fLaC") : -1;
    for (auto at = start + 4; start >= 0 && at < from.flac->length();) {
        from.flac->seek(at);
        const unsigned header = from.flac->readBlock(4).toUInt();
        const unsigned size = header & 0xFFFFFF;
        if ((header & ~is_last) >> 24 == cue_sheet_kind) {
            return ByteVector::fromUInt(header & ~is_last) + from.flac->readBlock(size);
        }
        if (header & is_last) {
            break;
        }
        at += 4 + size;
    }
    return {};
}

bool has_tags(const Tagged& from) {
    return !properties_of(from).isEmpty() || !pictures_of(from).empty() || has_chapters(from);
}

PropertyMap merged(PropertyMap earlier, const PropertyMap& later) {
    for (const auto& entry : later) {
        earlier.replace(entry.first, entry.second);
    }
    return earlier;
}

String key_of(const ID3v2::Frame* frame) {
    const auto* comment = dynamic_cast<const ID3v2::CommentsFrame*>(frame);
    const auto* custom = dynamic_cast<const ID3v2::UserTextIdentificationFrame*>(frame);
    return comment ? comment->description() : custom ? custom->description() : frame->frameID();
}

void fill_id3(const Tagged& from, ID3v2::Tag* to) {
    if (from.id3 && !from.id3->isEmpty()) {
        std::vector<ID3v2::Frame*> frames;
        for (auto* frame : from.id3->frameList()) {
            to->removeFrames(frame->frameID());
            if (!is_stale(from, key_of(frame))) {
                frames.push_back(frame);
            }
        }
        for (auto* frame : frames) {
            from.id3->removeFrame(frame, false);
            to->addFrame(frame);
        }
        return;
    }
    to->setProperties(merged(to->properties(), properties_of(from)));
    for (const Picture& picture : pictures_of(from)) {
        auto* frame = new ID3v2::AttachedPictureFrame;
        frame->setPicture(picture.bytes);
        frame->setMimeType(picture.mime_type);
        frame->setDescription(picture.description);
        frame->setType(static_cast<ID3v2::AttachedPictureFrame::Type>(picture.role));
        to->addFrame(frame);
    }
}

// Returns whether every picture fits.
bool fill_xiph(const Tagged& from, const Tagged& to, long channel_mask) {
    to.xiph->setProperties(from.xiph ? from.xiph->properties()
                                     : merged(to.xiph->properties(), properties_of(from)));
    for (const auto& entry : to.xiph->properties()) {
        if (is_stale(from, entry.first)) {
            to.xiph->removeFields(entry.first);
        }
    }
    if (channel_mask >= 0) {
        char text[32];
        snprintf(text, sizeof text, "0x%04lX", channel_mask);
        to.xiph->addField(mask_key, text);
    }
    bool is_whole = true;
    for (const Picture& picture : pictures_of(from)) {
        if (to.flac && picture.bytes.size() > largest_flac_picture_bytes) {
            is_whole = false;
            continue;
        }
        auto* block = new FLAC::Picture;
        block->setData(picture.bytes);
        block->setMimeType(picture.mime_type);
        block->setDescription(picture.description);
        block->setType(static_cast<FLAC::Picture::Type>(picture.role));
        to.flac ? to.flac->addPicture(block) : to.xiph->addPicture(block);
    }
    return is_whole;
}

void fill_mp4(const Tagged& from, MP4::Tag* to) {
    if (from.mp4) {
        for (const auto& entry : from.mp4->itemMap()) {
            if (!is_stale(from, entry.first)) {
                to->setItem(entry.first, entry.second);
            }
        }
        return;
    }
    for (const auto& entry : to->setProperties(merged(to->properties(), properties_of(from)))) {
        to->setItem(free_form + entry.first, entry.second);
    }
    MP4::CoverArtList covers;
    for (const Picture& picture : pictures_of(from)) {
        const bool is_png = picture.mime_type == "image/png";
        covers.append({is_png ? MP4::CoverArt::PNG : MP4::CoverArt::JPEG, picture.bytes});
    }
    if (!covers.isEmpty()) {
        to->setItem("covr", covers);
    }
}

// Many players and car radios read ID3v2.3 alone, so a file that had it keeps it.
bool save(const Tagged& from, const Tagged& to) {
#if TAGLIB_MAJOR_VERSION > 1 || TAGLIB_MINOR_VERSION >= 12
    if (auto* mpeg = dynamic_cast<MPEG::File*>(to.file)) {
        const bool is_older = from.id3 && from.id3->header()->majorVersion() < 4;
        return mpeg->save(MPEG::File::ID3v2, File::StripOthers, is_older ? ID3v2::v3 : ID3v2::v4,
                          File::DoNotDuplicate);
    }
#endif
    (void)from;
    return to.file->save();
}

} // namespace

bool tags_exist(TagFile file) {
    const Tagged from(file, true);
    return has_tags(from) || !cue_sheet_of(from).isEmpty();
}

long tags_channel_mask(TagFile file) {
    const Tagged from(file, true);
    return from.xiph && from.xiph->contains(mask_key)
               ? strtol(from.xiph->properties()[mask_key].toString().toCString(), nullptr, 16)
               : -1;
}

bool tags_copy(TagFile from_file, TagFile to_file, long channel_mask, const char* name,
               Warnings* warnings, Failure* failure) {
    const Tagged from(from_file, true);
    const ByteVector cue_sheet = cue_sheet_of(from);
    if (!has_tags(from) && cue_sheet.isEmpty() && channel_mask < 0) {
        return true;
    }
    const Tagged to(to_file, false);
    if (!to.file) {
        WARN(warnings, "%s: some tags or the cover are left out; WAV and FLAC keep them", name);
        return true;
    }
    if (to.xiph && has_chapters(from)) {
        WARN(warnings, "%s: the chapters are left out; MP3, M4A and WAV keep them", name);
    }
    if (to.id3) {
        fill_id3(from, to.id3);
    } else if (to.mp4) {
        fill_mp4(from, to.mp4);
    } else if (to.xiph && !fill_xiph(from, to, channel_mask)) {
        WARN(warnings, "%s: a cover is left out, as FLAC holds none over 16 MB", name);
    }
    const bool is_saved = save(from, to);
    if (to.flac && !cue_sheet.isEmpty()) {
        to.flac->insert(cue_sheet, flac_stream_info_end);
    } else if (!cue_sheet.isEmpty()) {
        WARN(warnings, "%s: the cue sheet is left out; FLAC keeps it", name);
    }
    return (is_saved && !to.stream.error) ||
           FAIL(failure, "%s: %s", name,
                to.stream.error ? strerror(to.stream.error) : "its tags cannot be written");
}

void* tags_as_id3(TagFile from_file, size_t* size_bytes) {
    const Tagged from(from_file, true);
    if (!has_tags(from)) {
        return nullptr;
    }
    ID3v2::Tag tag;
    fill_id3(from, &tag);
    const ByteVector bytes = tag.render();
    *size_bytes = bytes.size();
    return memcpy(allocate(bytes.size(), 1), bytes.data(), bytes.size());
}
