// Hands a noise profile from the host's main thread to the audio thread, which never waits.
#ifndef KALM_PLUGIN_PROCESSOR_PROFILE_MAILBOX_H
#define KALM_PLUGIN_PROCESSOR_PROFILE_MAILBOX_H

#include <kalm.h>
#include <stdatomic.h>
#include <stdbool.h>

// Starts zeroed.
typedef struct {
    atomic_int state;
    size_t size;
    uint8_t bytes[KALM_MAX_PROFILE_BYTES];
} ProfileMailbox;

// For the main thread. Posting replaces a profile that was not collected yet.
void profile_mailbox_post(ProfileMailbox* mailbox, const uint8_t* bytes, size_t size);
// Copies the profile that is waiting. False if none is.
bool profile_mailbox_peek(ProfileMailbox* mailbox, uint8_t* bytes, size_t* size);

// For the audio thread, which may read `bytes` and `size` from a successful claim until it empties
// the mailbox. Real-time.
bool profile_mailbox_claim(ProfileMailbox* mailbox);
void profile_mailbox_empty(ProfileMailbox* mailbox);

#endif
