// What a file holds besides its samples: tags, broadcast information, markers, speaker layout.
#ifndef KALM_RENDER_METADATA_H
#define KALM_RENDER_METADATA_H

#include "audio/speakers.h"
#include "audio/tags.h"
#include "audio/wav.h"

#include <sndfile.h>

typedef SF_CUES_VAR(2500) Markers; // all that libsndfile reads

typedef struct {
    char* tags[SF_STR_LAST + 1]; // those that libsndfile knows
    TagFile tag_file;            // where TagLib finds the rest
    int* channel_map;            // as the file states it
    uint32_t speaker_mask;       // the channels' places once they are in WAV's order
    Markers* markers;
    bool is_from_wav;
    uint32_t wav_mask; // as the file states it, for mono and stereo too
    bool has_info_chunk;
    bool has_cue_chunk;
    bool has_broadcast_chunk;
    bool has_huge_chunk;
    GByteArray* leading; // the BWF chunk, which editors look for ahead of the audio
    GByteArray* trailing;
} Metadata;

Metadata metadata_new(void);
void metadata_release(Metadata* metadata);

// Collects what libsndfile understands.
void metadata_read(Metadata* metadata, SNDFILE* file, int channel_count);

// Collects, as they are, the WAV chunks that libsndfile would drop or change.
void metadata_read_wav_chunks(Metadata* metadata, Source* source, const WavLayout* layout);

// Does so for the chunks after this one, up to the audio or a file that is joined on. False if it
// meets neither. Without `metadata` it only walks.
bool metadata_walk_wav(Metadata* metadata, Source* source, WavChunk* chunk);

// The places of the channels, by what has been collected.
Speakers metadata_stated_speakers(const Metadata* metadata, const SF_INFO* info);

// Hands a new file that is not WAV what libsndfile can write, before the first sample. False if it
// has no way to note the speakers.
bool metadata_write(const Metadata* metadata, SNDFILE* file, const SF_INFO* info);

// Warns of markers and time references that a file of this libsndfile format will lack.
void metadata_warn_of_losses(const Metadata* metadata, int format, const char* name,
                             Warnings* warnings);

#endif
