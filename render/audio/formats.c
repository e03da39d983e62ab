#include "audio/formats.h"

#include "base/files.h"

#include <string.h>

static const FileType file_types[] = {
    {"wav", "wav wave bwf", SF_FORMAT_WAV, 0, NULL},
    {"rf64", "rf64", SF_FORMAT_RF64, 0, NULL},
    {"w64", "w64", SF_FORMAT_W64, 0, NULL},
    {"aiff", "aiff aif aifc", SF_FORMAT_AIFF, 0, NULL},
    {"caf", "caf", SF_FORMAT_CAF, 0, NULL},
    {"au", "au snd", SF_FORMAT_AU, 0, NULL},
    {"flac", "flac", SF_FORMAT_FLAC, 0, "up to 8 channels"},
    {"ogg", "ogg oga", SF_FORMAT_OGG, SF_FORMAT_VORBIS, "up to 255 channels"},
    {"opus", "opus", SF_FORMAT_OGG, SF_FORMAT_OPUS, "8, 12, 16, 24 or 48 kHz"},
    {"mp3", "mp3", MP3_TYPE, MP3_CODEC, "1 or 2 channels at the common rates up to 48 kHz"},
};

typedef struct {
    const char* name; // NULL for those that are only ever carried over from the input
    int encoding;
    unsigned integer_bits;
    unsigned sample_bytes;
    int next_best;
} Encoding;

static const Encoding encodings[] = {
    {"pcm8", SF_FORMAT_PCM_S8, 8, 1, SF_FORMAT_PCM_U8},
    {NULL, SF_FORMAT_PCM_U8, 8, 1, SF_FORMAT_PCM_16},
    {"pcm16", SF_FORMAT_PCM_16, 16, 2, 0},
    {"pcm24", SF_FORMAT_PCM_24, 24, 3, 0},
    {"pcm32", SF_FORMAT_PCM_32, 32, 4, SF_FORMAT_PCM_24},
    {"float", SF_FORMAT_FLOAT, 0, 4, SF_FORMAT_PCM_24},
    {"double", SF_FORMAT_DOUBLE, 0, 8, SF_FORMAT_PCM_24},
    {"alaw", SF_FORMAT_ALAW, 16, 1, SF_FORMAT_PCM_16},
    {"ulaw", SF_FORMAT_ULAW, 16, 1, SF_FORMAT_PCM_16},
    {NULL, SF_FORMAT_ALAC_16, 16, 0, SF_FORMAT_PCM_16},
    {NULL, SF_FORMAT_ALAC_20, 20, 0, SF_FORMAT_PCM_24},
    {NULL, SF_FORMAT_ALAC_24, 24, 0, SF_FORMAT_PCM_24},
    {NULL, SF_FORMAT_ALAC_32, 32, 0, SF_FORMAT_PCM_32},
};

static const Encoding* find_encoding(int format) {
    for (size_t i = 0; i < COUNT_OF(encodings); ++i) {
        if (encodings[i].encoding == (format & SF_FORMAT_SUBMASK)) {
            return &encodings[i];
        }
    }
    return NULL;
}

static bool is_word(const char* name, const char* text, size_t length) {
    return name && strlen(name) == length && strncasecmp(name, text, length) == 0;
}

static const FileType* type_named(const char* text, size_t length) {
    for (size_t i = 0; i < COUNT_OF(file_types); ++i) {
        if (is_word(file_types[i].name, text, length)) {
            return &file_types[i];
        }
    }
    return NULL;
}

static const Container* container_named(const char* text, size_t length) {
    size_t i = 0;
    while (container_at(i) && !is_word(container_at(i)->name, text, length)) {
        ++i;
    }
    return container_at(i);
}

static int encoding_named(const char* text) {
    for (size_t i = 0; i < COUNT_OF(encodings); ++i) {
        if (is_word(encodings[i].name, text, strlen(text))) {
            return encodings[i].encoding;
        }
    }
    return 0;
}

static void list_types(Failure* failure) {
    for (size_t i = 0; i < COUNT_OF(file_types); ++i) {
        failure_add_item(failure, i, file_types[i].name);
    }
    for (size_t i = 0; container_at(i); ++i) {
        failure_add_item(failure, COUNT_OF(file_types) + i, container_at(i)->name);
    }
}

bool format_parse(const char* text, FormatRequest* request, Failure* failure) {
    const char* colon = strchr(text, ':');
    request->type = type_named(text, strcspn(text, ":"));
    request->encoding = encoding_named(colon ? colon + 1 : text);
    request->container = container_named(text, strcspn(text, ":"));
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
    for (size_t i = 0; i < COUNT_OF(file_types); ++i) {
        if (path_has_extension(path, file_types[i].extensions)) {
            return &file_types[i];
        }
    }
    return NULL;
}

static bool type_holds(const FileType* type, int encoding) {
    const SF_INFO info = {.samplerate = 48000, .channels = 1, .format = type->type | encoding};
    return sf_format_check(&info);
}

// ADPCM and other coarse codecs become 16-bit: coding them again would add noise and pad the end.
static int nearest_encoding(const FileType* type, int wanted) {
    const Encoding* encoding = find_encoding(wanted);
    if (encoding && encoding->integer_bits == 8) {
        encoding = find_encoding(SF_FORMAT_PCM_S8);
    }
    while (encoding && !type_holds(type, encoding->encoding)) {
        encoding = find_encoding(encoding->next_best);
    }
    return encoding ? encoding->encoding : SF_FORMAT_PCM_16;
}

static bool rate_is_one_of(int rate_hz, const int* rates_hz) {
    while (*rates_hz && *rates_hz != rate_hz) {
        ++rates_hz;
    }
    return *rates_hz != 0;
}

static bool type_takes(const FileType* type, const SF_INFO* input) {
    static const int opus_rates_hz[] = {8000, 12000, 16000, 24000, 48000, 0};
    static const int mp3_rates_hz[] = {8000,  11025, 12000, 16000, 22050,
                                       24000, 32000, 44100, 48000, 0};
    switch (type->codec) {
    case SF_FORMAT_OPUS:
        return rate_is_one_of(input->samplerate, opus_rates_hz);
    case MP3_CODEC:
        return rate_is_one_of(input->samplerate, mp3_rates_hz) && input->channels <= 2;
    case SF_FORMAT_VORBIS:
        return input->channels <= 255;
    default:
        return type->type != SF_FORMAT_FLAC || input->channels <= 8;
    }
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
                    find_encoding(request.encoding)->name);
    }
    const bool extensible =
        type->type == SF_FORMAT_WAV && (input->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_WAVEX;
    *format = (extensible ? SF_FORMAT_WAVEX : type->type) | encoding;
    return true;
}

unsigned format_integer_bits(int format) {
    const Encoding* encoding = find_encoding(format);
    return encoding ? encoding->integer_bits : 0;
}

unsigned format_sample_bytes(int format) {
    const Encoding* encoding = find_encoding(format);
    return encoding ? encoding->sample_bytes : 0;
}

const char* format_lossy_codec(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_VORBIS:
        return "vorbis";
    case SF_FORMAT_OPUS:
        return "opus";
    case MP3_CODEC:
        return "mp3";
    default:
        return NULL;
    }
}

const char* format_tag_type(int format) {
    switch (format & SF_FORMAT_TYPEMASK) {
    case SF_FORMAT_AIFF:
        return "aiff";
    case SF_FORMAT_FLAC:
        return "flac";
    case SF_FORMAT_OGG:
        return (format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? "opus" : "ogg";
    case MP3_TYPE:
        return "mp3";
    default:
        return format_is_wav(format) ? "wav" : NULL;
    }
}

bool format_is_mpeg(int format) {
    const int encoding = format & SF_FORMAT_SUBMASK;
    return encoding >= MP1_CODEC && encoding <= MP3_CODEC;
}

bool format_is_wav(int format) {
    const int type = format & SF_FORMAT_TYPEMASK;
    return type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX || type == SF_FORMAT_RF64;
}
