// What a file holds besides its samples: tags, broadcast information, markers, speaker layout.
#ifndef KALM_RENDER_METADATA_H
#define KALM_RENDER_METADATA_H

#include "audio/raw_tags.h"
#include "audio/speakers.h"
#include "audio/wav.h"
#include "base/warnings.h"

typedef struct Metadata Metadata;

Metadata* metadata_new(void);
void metadata_free(Metadata* metadata);

// Collects what libsndfile understands.
void metadata_read(Metadata* metadata, SNDFILE* file, int channel_count);

// Collects, as they are, the WAV chunks that libsndfile would drop or change.
void metadata_read_wav_chunks(Metadata* metadata, Source* source, const WavLayout* layout);

// The same for the tags of a FLAC or MP3 file. `type` is libsndfile's.
void metadata_read_raw_tags(Metadata* metadata, Source* source, int type);

// Those tags if they fit a file of this type, else NULL.
const RawTags* metadata_raw_tags(const Metadata* metadata, int type);

// The places of the channels, by what has been collected from a file that is not Ogg.
Speakers metadata_stated_speakers(const Metadata* metadata, const SF_INFO* info);

// Their places once they are in WAV's order. Set it after all collecting.
void metadata_set_speakers(Metadata* metadata, uint32_t mask, int channel_count);
uint32_t metadata_speakers(const Metadata* metadata);

// Tells a new file of them. False if it has no way to note them. Call before the first sample.
bool metadata_write_speakers(const Metadata* metadata, SNDFILE* file, const SF_INFO* info);

// Hands a new file what libsndfile can write. Call before the first sample.
void metadata_write(const Metadata* metadata, SNDFILE* file, const SF_INFO* info);

// The remaining chunks for a WAV or RF64 file, ready to be added to it.
const uint8_t* metadata_wav_chunks(const Metadata* metadata, size_t* size);

// Warns of markers and time references that a file of this libsndfile type will lack.
void metadata_warn_of_losses(const Metadata* metadata, int type, const char* name,
                             Warnings* warnings);

#endif
