#include "audio/reader.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Media* reader_media(Reader* reader, Failure* failure) {
    if (reader->media) {
        return reader->media;
    }
    source_advance(&reader->source, UINT64_MAX);
    if (!source_check(&reader->source, failure)) {
        return NULL;
    }
    // To another process, a name such as /dev/stdin means another file.
    const bool has_name = reader->path && !g_str_has_prefix(reader->path, "/dev/");
    reader->media =
        media_probe(has_name ? reader->path : descriptor_path(reader->source.file).text, failure);
    return reader->media;
}

static const char* tag_type_of(const Media* media) {
    if (is_among(media->format, "ogg")) {
        return is_among(media->tracks[0]->codec, "opus") ? "opus" : "oga";
    }
    return media->has_timeline && !media->is_matroska                ? "mp4"
           : is_among(media->format, "aiff ape asf flac mp3 tta wv") ? media->format
                                                                     : NULL;
}

static Decoder* try_ffmpeg(Reader* reader, Failure* failure) {
    const Media* media = reader_media(reader, failure);
    if (!media) {
        return NULL;
    }
    if (media->track_count == 0) {
        failure_set(failure, "ffmpeg: it has no audio stream");
        return NULL;
    }
    reader->uses_ffmpeg = true;
    reader->track_count = media->track_count;
    reader->track = smaller(reader->track, media->track_count - 1);
    reader->metadata.tag_file = (TagFile){
        reader->source.file, .type = reader->metadata.is_from_wav ? "wav" : tag_type_of(media)};
    return ffmpeg_decoder_open(media, reader->track, &reader->metadata, failure);
}

static Decoder* choose_decoder(Reader* reader, Failure* failure) {
    Source* source = &reader->source;
    WavLayout wav;
    const bool is_wav = wav_read_layout(source, &wav);
    const bool is_linear = is_wav && wav.is_linear;
    if (!is_linear || wav_is_ambiguous(&wav)) {
        source_advance(source, UINT64_MAX);
    }
    failure_set(failure, "is empty (0 bytes)");
    if (!source_check(source, failure) || source->size == 0) {
        return NULL;
    }
    if (is_wav) {
        metadata_read_wav_chunks(&reader->metadata, source, &wav);
    }
    if (is_linear) {
        return !wav_is_ambiguous(&wav) || wav_find_justification(source, &wav, failure)
                   ? wav_decoder_open(source, &wav, &reader->metadata)
                   : NULL;
    }
    failure_set(failure, "its header was never finished");
    Decoder* decoder = wav.is_unfinished
                           ? NULL
                           : sndfile_decoder_open(source, reader->path, &reader->metadata, failure);
    Failure second_cause = {""};
    decoder = decoder ? decoder : try_ffmpeg(reader, &second_cause);
    if (decoder) {
        decoder->is_cut_short |=
            wav.is_unfinished || (is_wav && wav.data_bytes != WAV_UNTIL_END &&
                                  wav.data_offset + wav.data_bytes > source->size);
    } else if (reader->uses_ffmpeg || strstr(second_cause.text, "of memory")) {
        *failure = second_cause;
    } else {
        failure_add(failure, "; %s", second_cause.text);
    }
    return decoder;
}

static bool adopt(Reader* reader, Decoder* decoder, Failure* failure) {
    reader->decoder = decoder;
    if (!decoder) {
        return false;
    }
    if (*decoder->failure.text) {
        *failure = decoder->failure;
        return false;
    }
    if (decoder->info.channels > MAX_CHANNELS) {
        return FAIL(failure, "has %d channels; the limit is %d", decoder->info.channels,
                    MAX_CHANNELS);
    }
    reader->info = decoder->info;
    reader->metadata.speaker_mask = decoder->speakers.mask;
    return decoder->info.samplerate > 0 || FAIL(failure, "its header gives a rate of 0 Hz");
}

static bool open_input(Reader* reader, const char* path, Failure* failure) {
    const bool is_standard = path_is_standard(path);
    if (is_standard && isatty(STDIN_FILENO)) {
        return FAIL(failure, "is a terminal; pipe audio into it, or name a file");
    }
    const int fd =
        is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        return FAIL(failure, "%s", strerror(errno));
    }
    if (!source_open(&reader->source, fd, failure)) {
        return false;
    }
    reader->path = is_standard || reader->source.pipe ? NULL : path;
    return adopt(reader, choose_decoder(reader, failure), failure);
}

Reader* reader_open_track(const char* path, size_t track, Failure* failure) {
    Reader* reader = allocate(1, sizeof *reader);
    reader->name = path_is_standard(path) ? "standard input" : path;
    reader->track_count = 1;
    reader->metadata = metadata_new();
    reader->track = track;
    if (!open_input(reader, path, failure)) {
        failure_name(failure, reader->name);
        reader_close(reader);
        return NULL;
    }
    return reader;
}

Reader* reader_open(const char* path, Failure* failure) {
    return reader_open_track(path, 0, failure);
}

static void close_track(Reader* reader) {
    if (reader->decoder && reader->decoder->release) {
        reader->decoder->release(reader->decoder);
    }
    free(reader->decoder);
    metadata_release(&reader->metadata);
}

void reader_close(Reader* reader) {
    if (reader) {
        close_track(reader);
        media_free(reader->media);
        source_close(&reader->source);
        free(reader);
    }
}

static void forget_position(Reader* reader) {
    reader->position = 0;
    reader->non_finite_count = 0;
    reader->has_ended = false;
}

const Stream* reader_stream(const Reader* reader, size_t track) {
    return reader->uses_ffmpeg ? reader->media->tracks[track] : NULL;
}

bool reader_select_track(Reader* reader, size_t track, Failure* failure) {
    if (track == reader->track) {
        return true;
    }
    close_track(reader);
    forget_position(reader);
    reader->metadata = metadata_new();
    reader->track = track;
    if (!adopt(reader, try_ffmpeg(reader, failure), failure)) {
        failure_name(failure, reader->name);
        return false;
    }
    return true;
}

double reader_bit_rate_bps(const Reader* reader) {
    const Stream* track = reader_stream(reader, reader->track);
    if (!track) {
        return reader->decoder->bit_rate_bps;
    }
    return track->bit_rate_bps > 0 && !reader->media->is_matroska
               ? track->bit_rate_bps
               : media_packets(reader->media, track).bit_rate_bps;
}

size_t reader_read(Reader* reader, double* samples, size_t frame_count) {
    Decoder* decoder = reader->decoder;
    if (reader->has_ended) {
        return 0;
    }
    const size_t count = decoder->read(decoder, samples, frame_count);
    for (size_t i = 0; i < count * (size_t)decoder->info.channels; ++i) {
        if (!(fabs(samples[i]) <= FLT_MAX)) {
            samples[i] = 0;
            ++reader->non_finite_count;
        }
    }
    speakers_reorder(&decoder->speakers, TO_WAV_ORDER, samples, count);
    reader->position += (int64_t)count;
    reader->has_ended = count < frame_count;
    return count;
}

static bool check_decoder(const Reader* reader, Failure* failure) {
    Failure cause = reader->decoder->failure;
    return (source_check(&reader->source, &cause) && !*cause.text) ||
           FAIL(failure, "%s: %s", reader->name, cause.text);
}

bool reader_rewind(Reader* reader, Failure* failure) {
    forget_position(reader);
    reader->decoder->rewind(reader->decoder);
    return check_decoder(reader, failure);
}

void reader_commit(Reader* reader) {
    reader->source.keeps = false;
}

bool reader_verdict(Reader* reader, Warnings* warnings, Failure* failure) {
    const char* name = reader->name;
    const Decoder* decoder = reader->decoder;
    if (!check_decoder(reader, failure)) {
        return false;
    }
    if (reader->has_ended && decoder->is_cut_short) {
        WARN(warnings,
             "%s: was cut short, damaged or never finished; used the %.2f s that are there", name,
             (double)reader->position / decoder->info.samplerate);
    } else if (reader->has_ended && reader->position == 0) {
        WARN(warnings, "%s: holds no audio", name);
    }
    if (*decoder->remark.text && !(reader->uses_ffmpeg && decoder->is_cut_short)) {
        WARN(warnings, "%s: %s", name, decoder->remark.text);
    }
    if (reader->non_finite_count > 0) {
        WARN(warnings, "%s: %llu samples were NaN or infinite, and count as silence", name,
             (unsigned long long)reader->non_finite_count);
    }
    return true;
}

// ffprobe is slow to start, and a folder may hold thousands of transcripts or photographs.
static bool is_text_or_picture(int fd) {
    char start[512] = "";
    const ssize_t size = pread(fd, start, sizeof start, 0);
    const char* end = NULL;
    g_utf8_validate(start, MAX(size, 0), &end);
    return end - start > size - 4 || memcmp(start, "\xFF\xD8\xFF", 3) == 0 ||
           memcmp(start, "\x89PNG", 4) == 0;
}

Content reader_content(const char* path, Failure* failure) {
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        return CONTENT_SOUND; // so that it fails as any other input would
    }
    Window window = {fd, .size = lseek(fd, 0, SEEK_END)};
    SNDFILE* file = window_open_sndfile(&window, SFM_READ, &(SF_INFO){0});
    failure_set(failure, "it holds no audio");
    Media* media = file || is_text_or_picture(fd) ? NULL : media_probe(path, failure);
    const Content content = file                                ? CONTENT_SOUND
                            : !media || media->track_count == 0 ? CONTENT_OTHER
                            : media->has_picture                ? CONTENT_FILM
                                                                : CONTENT_SOUND;
    g_clear_pointer(&file, sf_close);
    media_free(media);
    close(fd);
    return content;
}
