#include "audio/formats.h"

#include "audio/wav.h"
#include "base/files.h"

#include <string.h>

static const FileType file_types[] = {
    {"wav", "wav wave bwf", SF_FORMAT_WAV, 0, "pcm", .tag_type = "wav"},
    {"rf64", "rf64", SF_FORMAT_RF64, .codec_name = "pcm"},
    {"w64", "w64", SF_FORMAT_W64, .codec_name = "pcm"},
    {"aiff", "aiff aif aifc", SF_FORMAT_AIFF, 0, "pcm", .tag_type = "aiff"},
    {"caf", "caf", SF_FORMAT_CAF, .codec_name = "pcm"},
    {"au", "au snd", SF_FORMAT_AU, .codec_name = "pcm"},
    {"flac", "flac", SF_FORMAT_FLAC, 0, "flac", "flac", 8, NULL, "up to 8 channels"},
    {"ogg", "ogg oga", SF_FORMAT_OGG, SF_FORMAT_VORBIS, "vorbis", "ogg", 255, NULL,
     "up to 255 channels"},
    {"opus", "opus", SF_FORMAT_OGG, SF_FORMAT_OPUS, "opus", "opus", 0,
     "8000 12000 16000 24000 48000", "8, 12, 16, 24 or 48 kHz"},
    {"mp3", "mp3", MP3_TYPE, MP3_CODEC, "mp3", "mp3", 2,
     "8000 11025 12000 16000 22050 24000 32000 44100 48000",
     "1 or 2 channels at the common rates up to 48 kHz"},
    {.codec_name = "pcm"},
};

static const Encoding encodings[] = {
    {"pcm8", SF_FORMAT_PCM_S8, 8, 1, 0, SF_FORMAT_PCM_U8},
    {NULL, SF_FORMAT_PCM_U8, 8, 1, WAV_PCM, SF_FORMAT_PCM_16},
    {"pcm16", SF_FORMAT_PCM_16, 16, 2, WAV_PCM, 0},
    {"pcm24", SF_FORMAT_PCM_24, 24, 3, WAV_PCM, 0},
    {"pcm32", SF_FORMAT_PCM_32, 32, 4, WAV_PCM, SF_FORMAT_PCM_24},
    {"float", SF_FORMAT_FLOAT, 0, 4, WAV_FLOAT, SF_FORMAT_PCM_24},
    {"double", SF_FORMAT_DOUBLE, 0, 8, WAV_FLOAT, SF_FORMAT_PCM_24},
    {"alaw", SF_FORMAT_ALAW, 16, 1, WAV_ALAW, SF_FORMAT_PCM_16},
    {"ulaw", SF_FORMAT_ULAW, 16, 1, WAV_ULAW, SF_FORMAT_PCM_16},
    {NULL, SF_FORMAT_ALAC_16, 16, 0, 0, SF_FORMAT_PCM_16},
    {NULL, SF_FORMAT_ALAC_20, 20, 0, 0, SF_FORMAT_PCM_24},
    {NULL, SF_FORMAT_ALAC_24, 24, 0, 0, SF_FORMAT_PCM_24},
    {NULL, SF_FORMAT_ALAC_32, 32, 0, 0, SF_FORMAT_PCM_32},
    {.name = NULL},
};

const FileType* format_type(int format) {
    const FileType* type = file_types;
    while (type->name && (type->type != (format & SF_FORMAT_TYPEMASK) ||
                          (type->codec && type->codec != (format & SF_FORMAT_SUBMASK)))) {
        ++type;
    }
    return type;
}

const Encoding* format_encoding(int format) {
    const Encoding* encoding = encodings;
    while (encoding->encoding && encoding->encoding != (format & SF_FORMAT_SUBMASK)) {
        ++encoding;
    }
    return encoding;
}

static void list_types(Failure* failure) {
    for (size_t i = 0; file_types[i].name; ++i) {
        failure_add_item(failure, i, file_types[i].name);
    }
    for (size_t i = 0; containers[i].name; ++i) {
        failure_add(failure, ", %s", containers[i].name);
    }
}

bool format_parse(const char* text, FormatRequest* request, Failure* failure) {
    const char* colon = strchr(text, ':');
    g_autofree char* name = g_strndup(text, strcspn(text, ":"));
    *request = (FormatRequest){0};
    for (const FileType* type = file_types; type->name; ++type) {
        request->type = is_among(name, type->name) ? type : request->type;
    }
    for (const Container* container = containers; container->name; ++container) {
        request->container = is_among(name, container->name) ? container : request->container;
    }
    for (const Encoding* encoding = encodings; encoding->encoding; ++encoding) {
        if (encoding->name && is_among(colon ? colon + 1 : text, encoding->name)) {
            request->encoding = encoding->encoding;
        }
    }
    const bool has_type = request->type || request->container;
    if (colon ? has_type && request->encoding : has_type || request->encoding) {
        return true;
    }
    failure_set(failure, "'%s' is not TYPE, ENCODING or TYPE:ENCODING; the types are", text);
    list_types(failure);
    failure_add(failure, "; the encodings are");
    for (size_t i = 0; i < COUNT_OF(encodings); ++i) {
        if (encodings[i].name) {
            failure_add_item(failure, i, encodings[i].name);
        }
    }
    return false;
}

const FileType* format_of_path(const char* path) {
    const FileType* type = file_types;
    while (type->name && !path_has_extension(path, type->extensions)) {
        ++type;
    }
    return type->name ? type : NULL;
}

static bool type_holds(const FileType* type, int encoding) {
    const SF_INFO info = {.samplerate = 48000, .channels = 1, .format = type->type | encoding};
    return sf_format_check(&info);
}

// ADPCM and other coarse codecs become 16-bit: coding them again would add noise and pad the end.
static int nearest_encoding(const FileType* type, int wanted) {
    const bool is_coarse = format_encoding(wanted)->integer_bits == 8;
    const Encoding* encoding = format_encoding(is_coarse ? SF_FORMAT_PCM_S8 : wanted);
    while (encoding->encoding && !type_holds(type, encoding->encoding)) {
        encoding = format_encoding(encoding->next_best);
    }
    return encoding->encoding ? encoding->encoding : SF_FORMAT_PCM_16;
}

static bool type_takes(const FileType* type, const SF_INFO* input) {
    g_autofree char* rate_hz = g_strdup_printf("%d", input->samplerate);
    return (!type->most_channels || input->channels <= type->most_channels) &&
           (!type->rates_hz || is_among(rate_hz, type->rates_hz));
}

static const FileType* choose_type(FormatRequest request, const char* path, bool is_stream,
                                   const SF_INFO* input) {
    if (request.type) {
        return request.type;
    }
    const FileType* type = format_of_path(path);
    if (type && type->codec == SF_FORMAT_VORBIS &&
        (input->format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS) {
        return format_of_path(".opus"); // messengers save Opus as .ogg
    }
    return type || !is_stream ? type : format_of_path(".wav");
}

bool format_choose(FormatRequest request, const char* path, bool is_stream, const SF_INFO* input,
                   int* format, Failure* failure) {
    const FileType* type = choose_type(request, path, is_stream, input);
    if (!type) {
        failure_set(failure, "its extension names no type that can be written; change it, or give "
                             "--format, to one of");
        list_types(failure);
        return false;
    }
    if (type->codec && !type_holds(type, type->codec)) {
        return FAIL(failure, "%s cannot write %s; write WAV or FLAC instead", sf_version_string(),
                    type->name);
    }
    if (!type_takes(type, input)) {
        return FAIL(failure, "%s takes %s, not %d-channel audio at %d Hz; write WAV instead",
                    type->name, type->limits, input->channels, input->samplerate);
    }
    const int encoding =
        type->codec ? type->codec
                    : nearest_encoding(type, request.encoding ? request.encoding : input->format);
    if (request.encoding && encoding != request.encoding && encoding != SF_FORMAT_PCM_U8) {
        return FAIL(failure, "%s cannot hold %s samples", type->name,
                    format_encoding(request.encoding)->name);
    }
    *format = type->type | encoding;
    return true;
}

int format_of_depth(unsigned bits, bool is_float) {
    static const int by_bytes[] = {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                   SF_FORMAT_PCM_32};
    return bits > 32 ? SF_FORMAT_DOUBLE : is_float ? SF_FORMAT_FLOAT : by_bytes[(bits - 1) / 8];
}

bool format_is_mpeg(int format) {
    const int encoding = format & SF_FORMAT_SUBMASK;
    return encoding >= MP1_CODEC && encoding <= MP3_CODEC;
}

bool format_is_wav(int format) {
    const int type = format & SF_FORMAT_TYPEMASK;
    return type == SF_FORMAT_WAV || type == SF_FORMAT_RF64;
}
