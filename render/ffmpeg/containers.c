#include "ffmpeg/containers.h"

#include "base/files.h"

#include <string.h>

#define PCM_CODECS                                                                                 \
    "pcm_u8 pcm_s16le pcm_s16be pcm_s24le pcm_s24be pcm_s32le pcm_s32be pcm_f32le pcm_f64le"
#define MATROSKA_CODECS "flac aac alac opus vorbis mp3 mp2 ac3 eac3 wavpack tta " PCM_CODECS
#define MOV_TAGS                                                                                   \
    "title artist album date comment description genre copyright creation_time location "          \
    "location_eng"
#define MP4_TAGS                                                                                   \
    MOV_TAGS " album_artist composer grouping lyrics synopsis show episode_id network keywords "   \
             "episode_sort season_number media_type hd_video gapless_playback compilation track "  \
             "disc"

static const Container containers[] = {
    {"mp4", "mp4 m4v", "mp4", "aac alac flac opus vorbis mp3 ac3 eac3", "mov_text dvd_subtitle",
     MP4_TAGS, .holds_covers = true},
    {"mov", "mov", "mov", "aac alac mp3 mp2 ac3 eac3 pcm_alaw pcm_mulaw pcm_f32be " PCM_CODECS,
     "mov_text eia_608", MOV_TAGS " make model", .holds_covers = false},
    {"m4a", "m4a m4b", "ipod", "aac alac ac3", NULL, MP4_TAGS, .holds_covers = true},
    {"mkv", "mkv", "matroska", MATROSKA_CODECS,
     "subrip ass webvtt dvd_subtitle dvb_subtitle hdmv_pgs_subtitle hdmv_text_subtitle", NULL,
     .is_matroska = true, .holds_covers = true, .holds_attachments = true},
    {"mka", "mka", "matroska", MATROSKA_CODECS, NULL, NULL, .is_matroska = true,
     .holds_covers = true, .holds_attachments = true},
    {"webm", "webm", "webm", "opus vorbis", "webvtt", NULL, .is_matroska = true},
};

static const Codec codecs[] = {
    {"aac", "aac", .is_lossy = true, .delay_frames = 1024},
    {"opus", "libopus", .is_lossy = true},
    {"vorbis", "libvorbis", .is_lossy = true},
    {"mp3", "libmp3lame", .is_lossy = true, .delay_frames = 1105},
    {"mp2", "mp2", .is_lossy = true, .delay_frames = 481},
    {"ac3", "ac3", .is_lossy = true, .delay_frames = 256},
    {"eac3", "eac3", .is_lossy = true, .delay_frames = 256},
#define LOSSLESS(name)                                                                             \
    { name, name, .is_lossy = false }
    LOSSLESS("flac"),
    LOSSLESS("alac"),
    LOSSLESS("wavpack"),
    LOSSLESS("tta"),
    LOSSLESS("pcm_u8"),
    LOSSLESS("pcm_s16le"),
    LOSSLESS("pcm_s16be"),
    LOSSLESS("pcm_s24le"),
    LOSSLESS("pcm_s24be"),
    LOSSLESS("pcm_s32le"),
    LOSSLESS("pcm_s32be"),
    LOSSLESS("pcm_f32le"),
    LOSSLESS("pcm_f32be"),
    LOSSLESS("pcm_f64le"),
    LOSSLESS("pcm_alaw"),
    LOSSLESS("pcm_mulaw"),
};

const Container* container_at(size_t index) {
    return index < COUNT_OF(containers) ? &containers[index] : NULL;
}

const Container* container_of_path(const char* path) {
    for (size_t i = 0; i < COUNT_OF(containers); ++i) {
        if (path_has_extension(path, containers[i].extensions)) {
            return &containers[i];
        }
    }
    return NULL;
}

bool container_lists_tags(const Container* container) {
    return container->usual_tags && container->holds_covers;
}

static const Codec* codec_named(const char* name, size_t length) {
    for (size_t i = 0; i < COUNT_OF(codecs); ++i) {
        if (strlen(codecs[i].name) == length && strncmp(codecs[i].name, name, length) == 0) {
            return &codecs[i];
        }
    }
    return NULL;
}

const Codec* container_codec(const Container* container, const char* name) {
    return is_among(name, container->audio_codecs) ? codec_named(name, strlen(name)) : NULL;
}

const Codec* container_usual_codec(const Container* container) {
    return codec_named(container->audio_codecs, strcspn(container->audio_codecs, " "));
}
