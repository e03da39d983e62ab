#include "profile_mailbox.h"

#include <string.h>

enum {
    EMPTY,
    FULL,
    CLAIMED,
};

// Returns the state before. It spins for at most as long as the audio thread loads one profile.
static int claim_patiently(ProfileMailbox* mailbox) {
    int before = CLAIMED;
    while (before == CLAIMED || !atomic_compare_exchange_weak(&mailbox->state, &before, CLAIMED)) {
        before = atomic_load(&mailbox->state);
    }
    return before;
}

void profile_mailbox_post(ProfileMailbox* mailbox, const uint8_t* bytes, size_t size) {
    claim_patiently(mailbox);
    mailbox->size = size;
    if (size > 0) {
        memcpy(mailbox->bytes, bytes, size);
    }
    atomic_store(&mailbox->state, FULL);
}

bool profile_mailbox_peek(ProfileMailbox* mailbox, uint8_t* bytes, size_t* size) {
    const int before = claim_patiently(mailbox);
    if (before == FULL) {
        *size = mailbox->size;
        memcpy(bytes, mailbox->bytes, mailbox->size);
    }
    atomic_store(&mailbox->state, before);
    return before == FULL;
}

bool profile_mailbox_claim(ProfileMailbox* mailbox) {
    int expected = FULL;
    return atomic_compare_exchange_strong(&mailbox->state, &expected, CLAIMED);
}

void profile_mailbox_empty(ProfileMailbox* mailbox) {
    atomic_store(&mailbox->state, EMPTY);
}
