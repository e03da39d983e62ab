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

const Container containers[] = {
    {"mp4", "mp4 m4v", "mp4", "aac", "aac alac flac opus vorbis mp3 ac3 eac3",
     "mov_text dvd_subtitle", MP4_TAGS, .lists_tags = true, .holds_covers = true},
    {"mov", "mov", "mov", "aac",
     "aac alac mp3 mp2 ac3 eac3 pcm_alaw pcm_mulaw pcm_f32be " PCM_CODECS, "mov_text eia_608",
     MOV_TAGS " make model", .holds_covers = false},
    {"m4a", "m4a m4b", "ipod", "aac", "aac alac ac3", NULL, MP4_TAGS, .lists_tags = true,
     .holds_covers = true},
    {"mkv", "mkv", "matroska", "flac", MATROSKA_CODECS,
     "subrip ass webvtt dvd_subtitle dvb_subtitle hdmv_pgs_subtitle hdmv_text_subtitle", NULL,
     .is_matroska = true, .holds_covers = true, .holds_attachments = true},
    {"mka", "mka", "matroska", "flac", MATROSKA_CODECS, NULL, NULL, .is_matroska = true,
     .holds_covers = true, .holds_attachments = true},
    {"webm", "webm", "webm", "opus", "opus vorbis", "webvtt", NULL, .is_matroska = true},
    {.name = NULL},
};

static const Codec lossy_codecs[] = {
    {"aac", "aac", .is_lossy = true, .delay_frames = 1024},
    {"opus", "libopus", .is_lossy = true},
    {"vorbis", "libvorbis", .is_lossy = true},
    {"mp3", "libmp3lame", .is_lossy = true, .delay_frames = 1105},
    {"mp2", "mp2", .is_lossy = true, .delay_frames = 481},
    {"ac3", "ac3", .is_lossy = true, .delay_frames = 256},
    {"eac3", "eac3", .is_lossy = true, .delay_frames = 256},
};

const Container* container_of_path(const char* path) {
    const Container* container = containers;
    while (container->name && !path_has_extension(path, container->extensions)) {
        ++container;
    }
    return container->name ? container : NULL;
}

Codec codec_named(const char* name) {
    for (size_t i = 0; i < COUNT_OF(lossy_codecs); ++i) {
        if (strcmp(lossy_codecs[i].name, name) == 0) {
            return lossy_codecs[i];
        }
    }
    return (Codec){name, name, .is_lossy = false};
}
