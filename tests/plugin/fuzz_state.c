// A state is either refused and changes nothing, or is kept whole and gives a finite sound.
#include "fuzz_state.h"

#include "check.h"
#include "host.h"
#include "profile_bytes.h"

#include <lv2/atom/atom.h>

typedef struct {
    Host host;
    Clip input;
    Clip output;
} Subject;

static Subject subjects[FUZZ_HOST_COUNT];
static State known;

int LLVMFuzzerInitialize(int* argc, char*** argv) {
    (void)argc;
    (void)argv;
    const double rates_hz[FUZZ_HOST_COUNT] = {8000.0, 11025.0, 44100.0, 192000.0};
    for (size_t i = 0; i < FUZZ_HOST_COUNT; i++) {
        const Variant variant = bundle_variant(i == 1 ? "stereo" : "mono", 0.0F);
        Subject* subject = &subjects[i];
        CHECK(host_instantiate(&subject->host, variant, FORMAT_LV2, rates_hz[i]));
        host_connect_controls(&subject->host);
        subject->input = clip_spread(clip_white_noise(rates_hz[i], 0.045, -30.0, i),
                                     variant.plugin->channel_count);
        subject->output = clip_like(subject->input);
    }
    StateProperty* property = state_begin_profile(&known);
    property->size = profile_bytes_flat(property->bytes, 3, 31.25F, 1e-6F);
    return 0;
}

static void build_state(State* state, unsigned flags, const uint8_t* bytes, size_t size) {
    StateProperty* profile = state_begin_profile(state);
    profile->size = size;
    memcpy(profile->bytes, bytes, size);
    if ((flags & FUZZ_MEND_SIZE) && size / 4 > PROFILE_DENSITY_WORD) {
        const size_t bin_count = size / 4 - PROFILE_DENSITY_WORD - 1;
        profile_bytes_put(profile->bytes, PROFILE_BIN_COUNT_WORD, (uint32_t)bin_count);
    }
    if ((flags & FUZZ_MEND_CHECKSUM) && size >= 4) {
        profile_bytes_seal(profile->bytes, size);
    }
    if (flags & FUZZ_AS_PRESET) {
        profile->key = bundle_map()->map(NULL, "urn:kalm:state:keepProfile");
        profile->type = bundle_map()->map(NULL, LV2_ATOM__Bool);
    }
    if (flags & FUZZ_ADD_TRIGGER) {
        StateProperty* trigger = &state->properties[state->count++];
        trigger->key = bundle_map()->map(NULL, "urn:kalm:state:triggerOn");
        trigger->type = bundle_map()->map(NULL, LV2_ATOM__Bool);
        trigger->size = size % 8;
        memcpy(trigger->bytes, bytes + size - trigger->size, trigger->size);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    static State given;
    static State kept;
    if (size == 0 || size > sizeof given.properties[0].bytes) {
        return 0;
    }
    const unsigned flags = data[0];
    Subject* subject = &subjects[flags % FUZZ_HOST_COUNT];
    Host* host = &subject->host;
    CHECK(host_restore(host, &known) == LV2_STATE_SUCCESS);
    build_state(&given, flags, data + 1, size - 1);
    if (host_restore(host, &given) != LV2_STATE_SUCCESS) {
        host_save(host, &kept);
        CHECK(state_identical(&kept, &known));
        return 0;
    }

    *host_port(host, "hold_profile") = (flags & FUZZ_HOLD) ? 1.0F : 0.0F;
    *host_port(host, "estimator") = (flags & FUZZ_LEARNED) ? 1.0F : 0.0F;
    host_activate(host);
    host_run(host, subject->input, subject->output);
    CHECK(clip_peak(subject->output) < 1.0 && host_meters_in_range(host));
    host_save(host, &kept);
    given.count = 1;
    CHECK((flags & FUZZ_AS_PRESET) ? kept.count == 0 || state_identical(&kept, &known)
                                   : state_identical(&kept, &given));
    return 0;
}
