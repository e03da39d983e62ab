#include "job/encoder.h"

#include "audio/bit_rate.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

// Matroska reads back no time before zero, where an encoder's delay lies. So a draft starts late.
static const double matroska_origin_s = 10;
static const double usual_bits_per_sample = 2;
static const double most_opus_channel_bps = 256000;

static bool is_codec(const Encoder* encoder, const char* name) {
    return strcmp(encoder->codec.name, name) == 0;
}

// From six channels on, its usual layouts have a subwoofer.
static bool is_discrete_opus(const Encoder* encoder) {
    return is_codec(encoder, "opus") && encoder->model->info.channels >= 6 &&
           !encoder->model->metadata.speaker_mask;
}

static const char* pcm_codec(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
        return "pcm_u8";
    case SF_FORMAT_PCM_24:
        return "pcm_s24le";
    case SF_FORMAT_PCM_32:
        return "pcm_s32le";
    case SF_FORMAT_FLOAT:
        return "pcm_f32le";
    case SF_FORMAT_DOUBLE:
        return "pcm_f64le";
    case SF_FORMAT_ALAW:
        return "pcm_alaw";
    case SF_FORMAT_ULAW:
        return "pcm_mulaw";
    default:
        return "pcm_s16le";
    }
}

static bool choose_codec(Encoder* encoder, Failure* failure) {
    const Container* container = encoder->container;
    const SF_INFO* info = &encoder->model->info;
    const char* own = encoder->model->decoder->codec;
    const int asked = encoder->request.encoding;
    const bool changes_pcm =
        g_str_has_prefix(own, "pcm") && !is_among(own, container->audio_codecs);
    const char* wanted = asked ? pcm_codec(asked) : changes_pcm ? pcm_codec(info->format) : own;
    const bool is_held = is_among(wanted, container->audio_codecs);
    if (asked && !is_held) {
        return FAIL(failure, "%s cannot hold %s samples", container->name, wanted);
    }
    encoder->codec = codec_named(is_held ? wanted : container->usual_codec);
    const Codec* codec = &encoder->codec;
    encoder->is_lossy = codec->is_lossy;
    // ffmpeg is sent a WAV whose samples are rounded already.
    const unsigned bits = format_encoding(asked ? asked : info->format)->integer_bits;
    const bool takes_floats =
        codec->is_lossy || strncmp(codec->name, "pcm_f", strlen("pcm_f")) == 0;
    encoder->request = (FormatRequest){.type = format_of_path(".wav"),
                                       .is_bare = true,
                                       .encoding = takes_floats             ? SF_FORMAT_DOUBLE
                                                   : bits == 32             ? SF_FORMAT_PCM_32
                                                   : bits == 0 || bits > 16 ? SF_FORMAT_PCM_24
                                                                            : SF_FORMAT_PCM_16};
    encoder->integer_bits = format_encoding(encoder->request.encoding)->integer_bits;
    return !codec->is_lossy || is_discrete_opus(encoder) ||
           speakers_check_lossy(encoder->model->metadata.speaker_mask, info->channels, codec->name,
                                is_among(codec->name, "opus vorbis"), failure);
}

static bool choose_format(Encoder* encoder, SF_INFO* info, Failure* failure) {
    if (!format_choose(encoder->request, encoder->target->name, encoder->target->is_stream,
                       &encoder->model->info, &info->format, failure)) {
        return false;
    }
    encoder->is_lossy = format_type(info->format)->codec != 0;
    encoder->integer_bits = format_encoding(info->format)->integer_bits;
    return true;
}

// In Matroska, a track that starts at zero or later opens with its encoder's delay. The new delay
// takes that place, since otherwise the track would start earlier with every cleaning.
static size_t frames_of_old_delay(const Encoder* encoder, const Media* original,
                                  const Stream* stream) {
    if (!encoder->container->is_matroska || !original->is_matroska || stream->start_s < 0 ||
        stream->notes_delay || !is_codec(encoder, stream->codec)) {
        return 0;
    }
    return encoder->codec.delay_frames;
}

static void choose_bit_rate(Encoder* encoder, const Options* options, const char* codec,
                            Warnings* warnings) {
    const SF_INFO* info = &encoder->model->info;
    if (!encoder->is_lossy) {
        if (options->bit_rate_kbps && !options->output_folder) {
            WARN(warnings, "%s: is lossless, so --bitrate does nothing", encoder->target->name);
        }
        return;
    }
    if (options->bit_rate_kbps) {
        encoder->bit_rate_bps = 1000 * (double)options->bit_rate_kbps;
    } else if (strcmp(codec, encoder->model->decoder->codec) == 0) {
        encoder->bit_rate_bps = reader_bit_rate_bps(encoder->model);
    }
    if (encoder->container && encoder->bit_rate_bps == 0) {
        encoder->bit_rate_bps =
            usual_bits_per_sample * fmin(info->samplerate, 48000) * info->channels;
    }
}

bool encoder_init(Encoder* encoder, const Options* options, FormatRequest request, Target* target,
                  Reader* model, size_t track, Warnings* warnings, Failure* failure) {
    *encoder = (Encoder){
        .target = target, .model = model, .request = request, .container = request.container};
    SF_INFO info = model->info;
    if (!(encoder->container ? choose_codec(encoder, failure)
                             : choose_format(encoder, &info, failure))) {
        failure_name(failure, target->name);
        return false;
    }
    const Stream* stream = reader_stream(model, track);
    const char* codec =
        encoder->container ? encoder->codec.name : format_type(info.format)->codec_name;
    if (encoder->container) {
        encoder->skipped_frames =
            stream ? frames_of_old_delay(encoder, reader_media(model, failure), stream) : 0;
        if (stream && !request.encoding && !is_codec(encoder, stream->codec)) {
            WARN(warnings, "%s: audio track %zu becomes %s, as %s cannot be written there",
                 target->name, track + 1, codec, stream->codec);
        }
    }
    choose_bit_rate(encoder, options, codec, warnings);
    if (encoder->container) {
        encoder->draft = scratch_file_open(failure);
        return encoder->draft >= 0;
    }
    return true;
}

static void stop(Encoder* encoder) {
    writer_close(encoder->writer);
    encoder->writer = NULL;
    command_release(&encoder->command);
    target_close(&encoder->pipe);
    media_free(encoder->media);
    encoder->media = NULL;
}

void encoder_release(Encoder* encoder) {
    stop(encoder);
    if (encoder->draft > 0) {
        close(encoder->draft);
    }
}

static void add_codec(Encoder* encoder) {
    Command* command = &encoder->command;
    const SF_INFO* info = &encoder->model->info;
    // Unplaced channels are labelled here, since ffmpeg would take the third of three for bass.
    const uint32_t stated = encoder->model->metadata.speaker_mask;
    const uint32_t mask = stated ? stated : speakers_of_vorbis(info->channels).mask;
    char labelling[64] = "";
    if (mask && is_among(encoder->codec.name, "aac opus vorbis") && !is_discrete_opus(encoder)) {
        snprintf(labelling, sizeof labelling, ",channelmap=channel_layout=0x%x",
                 speakers_with_back_pair(mask));
    }
    command_add(command, "-c:a %s -af atrim=start_sample=%zu%s", encoder->codec.encoder,
                encoder->skipped_frames, labelling);
    if (info->channels > 2 && is_codec(encoder, "opus")) {
        // The default mixes up 5.0 and 6.1.
        command_add(command, "-mapping_family %d", is_discrete_opus(encoder) ? 255 : 1);
    }
    if (is_codec(encoder, "vorbis")) {
        command_add(command, "-q:a %.2f",
                    10 * bit_rate_vorbis_quality(info, encoder->bit_rate_bps));
    } else if (encoder->is_lossy) {
        const double most_bps =
            is_codec(encoder, "opus") ? most_opus_channel_bps * info->channels : INFINITY;
        command_add(command, "-b:a %.0fk", fmax(fmin(encoder->bit_rate_bps, most_bps) / 1000, 1));
    }
}

static bool start_ffmpeg(Encoder* encoder, Failure* failure) {
    Command* command = &encoder->command;
    *command = command_new(FFMPEG);
    command_add(command,
                "-f wav -ignore_length 1 -i pipe:0 -map 0:a -map_metadata -1 -map_chapters -1");
    add_codec(encoder);
    encoder->origin_s = encoder->container->is_matroska ? matroska_origin_s : 0;
    command_add(command, "-output_ts_offset %g -strict experimental -f %s file:%s",
                encoder->origin_s, encoder->container->muxer, descriptor_path(encoder->draft).text);
    const int pipe = command_start(command, STDIN_FILENO);
    if (pipe < 0) {
        command_finish(command, failure);
        failure_name(failure, encoder->target->name);
        return false;
    }
    encoder->pipe = (Target){.name = encoder->target->name, .fd = pipe, .is_stream = true};
    return true;
}

// Lets ffmpeg finish. If it fails, its message says more than our broken pipe.
static bool end_ffmpeg(Encoder* encoder, Failure* failure) {
    target_close(&encoder->pipe);
    if (!encoder->command.process || command_finish(&encoder->command, failure) == 0) {
        return true;
    }
    if (strstr(failure->text, "Unknown encoder") || strstr(failure->text, "Unrecognized option")) {
        failure_set(failure,
                    "this ffmpeg was built without %s; install another, or write MP4 or FLAC",
                    encoder->codec.encoder);
    }
    scratch_take_blame(failure);
    failure_name(failure, encoder->target->name);
    return false;
}

bool encoder_start(Encoder* encoder, Failure* failure) {
    const bool is_repeated = encoder->writer && !encoder->container;
    stop(encoder);
    if (is_repeated && ftruncate(encoder->target->fd, 0) != 0) {
        return target_fail(encoder->target, errno, failure);
    }
    if (encoder->container && !start_ffmpeg(encoder, failure)) {
        return false;
    }
    Target* target = encoder->container ? &encoder->pipe : encoder->target;
    encoder->writer =
        writer_open(target, encoder->request, encoder->container ? 0 : encoder->bit_rate_bps,
                    encoder->model, failure);
    return encoder->writer != NULL;
}

bool encoder_write(Encoder* encoder, const double* samples, size_t frame_count, Failure* failure) {
    if (writer_write(encoder->writer, samples, frame_count, failure)) {
        return true;
    }
    end_ffmpeg(encoder, failure);
    return false;
}

bool encoder_finish(Encoder* encoder, Warnings* warnings, Failure* failure) {
    const bool is_written = writer_finish(encoder->writer, warnings, failure);
    if (!end_ffmpeg(encoder, failure) || !is_written) {
        return false;
    }
    encoder->draft_path =
        descriptor_path(encoder->container ? encoder->draft : encoder->target->fd);
    if (!encoder->container) {
        return true;
    }
    encoder->media = media_probe(encoder->draft_path.text, failure);
    const Stream* stream = encoder->media ? encoder->media->tracks[0] : NULL;
    if (!stream) {
        return FAIL(failure, "%s: ffmpeg wrote no audio; is the input empty?",
                    encoder->target->name);
    }
    // Before version 6, ffmpeg moves Opus earlier each time that it writes Matroska. It has done so
    // once, and will again.
    if (encoder->container->is_matroska && is_codec(encoder, "opus")) {
        const double first_s = encoder->media->origin_s + media_lead_s(encoder->media, stream);
        encoder->origin_s += 2 * (first_s - matroska_origin_s);
    }
    return true;
}

Reader* encoder_read_draft(const Encoder* encoder, Failure* failure) {
    return reader_open(encoder->draft_path.text, failure);
}
