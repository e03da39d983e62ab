// Tags that describe a file's old audio, and would mislead a player about the new.
#ifndef KALM_RENDER_STALE_TAGS_H
#define KALM_RENDER_STALE_TAGS_H

#include <glib.h>

static inline gboolean tag_matches(const char* name, const char* pattern) {
    return g_regex_match_simple(pattern, name, G_REGEX_CASELESS, (GRegexMatchFlags)0);
}

// The encoder's delay, and a level, as iTunes notes them.
static inline gboolean tag_is_of_coding(const char* name) {
    return tag_matches(name, "iTunSMPB|iTunNORM");
}

// ReplayGain and its kin, which hold until the loudness is changed.
static inline gboolean tag_is_gain(const char* name) {
    return tag_matches(name, "REPLAYGAIN_|^R128_|^RVA2$");
}

#endif
