// The noise profile as LV2 State.
#include "catalogue.h"
#include "lv2_instance.h"

#include <lv2/atom/atom.h>
#include <string.h>

static const uint32_t portable_data = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

// Carla hands back every key that was ever stored, so each save stores them all. This stands for
// no profile, as LV2 allows no empty value.
static const uint8_t no_profile[4] = {0};

static LV2_URID urid(const Lv2Instance* self, const char* uri) {
    return self->map->map(self->map->handle, uri);
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store,
                             LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature* const* features) {
    (void)flags;
    (void)features;
    Lv2Instance* self = handle;
    if (!self->map) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    uint8_t bytes[KALM_MAX_PROFILE_BYTES];
    const size_t size = self->instance.plugin->engine->save_profile(self->instance.engine, bytes);
    const LV2_State_Status status =
        store(state, urid(self, STATE_PROFILE_URI), size > 0 ? bytes : no_profile,
              size > 0 ? size : sizeof no_profile, urid(self, LV2_ATOM__Chunk), portable_data);
    if (status != LV2_STATE_SUCCESS) {
        return status;
    }
    // Some hosts show "Clear profile" as a plain switch. Left on, it would come back with the
    // session, look like a new press, and wipe the profile that was learned after it.
    const int32_t is_trigger_on = size > 0 && atomic_load(&self->instance.trigger_is_on);
    return store(state, urid(self, STATE_TRIGGER_ON_URI), &is_trigger_on, sizeof is_trigger_on,
                 urid(self, LV2_ATOM__Bool), portable_data);
}

typedef struct {
    const void* data; // NULL when the state lacks the key
    size_t size;
    uint32_t type;
} Property;

static Property find(const Lv2Instance* self, LV2_State_Retrieve_Function retrieve,
                     LV2_State_Handle state, const char* key) {
    Property property = {0};
    uint32_t flags = 0;
    property.data = retrieve(state, urid(self, key), &property.size, &property.type, &flags);
    return property;
}

static bool is_true(const Lv2Instance* self, Property property) {
    int32_t value = 0;
    if (property.data && property.size == sizeof value &&
        property.type == urid(self, LV2_ATOM__Bool)) {
        memcpy(&value, property.data, sizeof value);
    }
    return value != 0;
}

static KalmStatus load(Lv2Instance* self, Property profile) {
    const Engine* engine = self->instance.plugin->engine;
    if (!profile.data) {
        return engine->load_profile(self->instance.engine, NULL, 0);
    }
    if (profile.type != urid(self, LV2_ATOM__Chunk) || profile.size == 0) {
        return KALM_ERROR_PROFILE_DAMAGED;
    }
    const bool is_none = profile.size == sizeof no_profile &&
                         memcmp(profile.data, no_profile, sizeof no_profile) == 0;
    return engine->load_profile(self->instance.engine, profile.data, is_none ? 0 : profile.size);
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle state, uint32_t flags,
                                const LV2_Feature* const* features) {
    (void)flags;
    (void)features;
    Lv2Instance* self = handle;
    if (!self->map) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    const Property profile = find(self, retrieve, state, STATE_PROFILE_URI);
    if (!profile.data && is_true(self, find(self, retrieve, state, STATE_KEEP_PROFILE_URI))) {
        return LV2_STATE_SUCCESS;
    }
    const KalmStatus status = load(self, profile);
    if (status != KALM_OK) {
        lv2_log_error(&self->logger, "Kalm cannot restore its state: %s\n",
                      kalm_status_message(status));
        return LV2_STATE_ERR_BAD_TYPE;
    }
    if (is_true(self, find(self, retrieve, state, STATE_TRIGGER_ON_URI))) {
        instance_assume_trigger_on(&self->instance);
    }
    return LV2_STATE_SUCCESS;
}

const LV2_State_Interface profile_state_interface = {save, restore};
