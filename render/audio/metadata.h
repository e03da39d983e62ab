// What a file holds besides its samples: tags, broadcast information, markers, speaker layout.
#ifndef KALM_RENDER_METADATA_H
#define KALM_RENDER_METADATA_H

#include "audio/speakers.h"
#include "audio/tags.h"
#include "audio/wav.h"
#include "base/warnings.h"

typedef struct Metadata Metadata;

Metadata* metadata_new(void);
void metadata_free(Metadata* metadata);

// Collects what libsndfile understands.
void metadata_read(Metadata* metadata, SNDFILE* file, int channel_count);

// Collects, as they are, the WAV chunks that libsndfile would drop or change.
void metadata_read_wav_chunks(Metadata* metadata, Source* source, const WavLayout* layout);

// The same for one chunk. It is late if the output has been started.
void metadata_read_wav_chunk(Metadata* metadata, Source* source, const WavChunk* chunk,
                             bool is_late);

// Where TagLib finds the rest. A file without a type changes nothing.
void metadata_set_tag_file(Metadata* metadata, TagFile file);
TagFile metadata_tag_file(const Metadata* metadata);

// The places of the channels, by what has been collected from a file that is not Ogg.
Speakers metadata_stated_speakers(const Metadata* metadata, const SF_INFO* info);

// Their places once they are in WAV's order.
void metadata_set_speakers(Metadata* metadata, uint32_t mask);
uint32_t metadata_speakers(const Metadata* metadata);

// Tells a new file of them. False if it has no way to note them. Call before the first sample.
bool metadata_write_speakers(const Metadata* metadata, SNDFILE* file, const SF_INFO* info);

// Hands a new file what libsndfile can write. Call before the first sample.
void metadata_write(const Metadata* metadata, SNDFILE* file, const SF_INFO* info);

// The remaining chunks for a WAV or RF64 file, to go before and after its audio.
Chunks metadata_leading_chunks(const Metadata* metadata);
Chunks metadata_trailing_chunks(const Metadata* metadata);

// One more, with the tags of an input that is not WAV, or none. The caller frees its bytes.
Chunks metadata_new_id3_chunk(const Metadata* metadata);

// Warns of markers and time references that a file of this libsndfile type will lack.
void metadata_warn_of_losses(const Metadata* metadata, int type, const char* name,
                             Warnings* warnings);

#endif
