// What CLAP asks of a plugin beyond what the formats share.
#include "check.h"
#include "clap_host.h"
#include "expect.h"
#include "presets.h"
#include "signals.h"
#include "take.h"

#include <clap/ext/audio-ports.h>
#include <clap/ext/params.h>
#include <math.h>
#include <string.h>

static Take take;
static Take wanted;

static void test_other_namespace(Player* player, ClapHost* host) {
    host->event_space = 7;
    player_set(player, "reduction", 5);
    take_play(&take, player, 512);
    expect_true("an event of another namespace is passed over",
                player_get(player, "reduction") == 60);
}

static void test_event_within_a_block(Player* player, ClapHost* host) {
    const uint32_t frame = 5001;
    player_set(player, "listen", 1);
    host->event_frame = frame;
    take_play(&take, player, MAX_BLOCK_FRAMES);

    Player* reference = player_open(&lv2_format, player->plugin, player->rate_hz);
    take_fill(&wanted, 0.01);
    player_run(reference, (float*[]){wanted.samples[0], wanted.samples[1]}, frame, 512);
    player_set(reference, "listen", 1);
    player_run(reference, (float*[]){wanted.samples[0] + frame, wanted.samples[1] + frame},
               TAKE_FRAMES - frame, 512);
    player_close(reference);
    expect_true("a change acts on its own frame", takes_are_equal(&take, &wanted));
}

static void test_bad_events(Player* player, ClapHost* host) {
    host->event_frame = UINT32_MAX;
    player_set(player, "tuning", 1e30F);
    player_set(player, "reduction", NAN);
    player_set(player, "noise_level", -3);
    player->changes[player->change_count++] = (Change){CLAP_INVALID_ID, 1};
    take_play(&take, player, 512);
    expect_true("bad values, times and IDs do no harm",
                player_get(player, "tuning") == 100 && player_get(player, "reduction") == 60 &&
                    player_get(player, "noise_level") < -20);
    expect_true("the host hears the meters",
                host->heard[plugin_find_port(player->plugin, "noise_level")] ==
                    player_get(player, "noise_level"));
}

static void test_short_press(Player* player, ClapHost* host) {
    (void)host;
    player_set(player, "learn", 1);
    take_play(&take, player, 512);
    player_set(player, "learn", 0);
    take_play(&take, player, 512);
    CHECK(player_get(player, "has_profile") == 1);
    player_set(player, "clear_profile", 1);
    player_set(player, "clear_profile", 0);
    take_play(&take, player, 512);
    expect_true("a press and its release on one frame clear",
                player_get(player, "has_profile") == 0);
}

static void test_latency(Player* player, ClapHost* host) {
    const unsigned before = host->latency_change_count;
    player_start(player, player->rate_hz);
    take_play(&take, player, 512);
    expect_true("no word of a latency that stays",
                host->latency_change_count == before && !host->wants_restart);
    player_set(player, "low_latency", 1);
    take_play(&take, player, 512);
    expect_true("a new one waits for a restart",
                host->latency_change_count == before && host->wants_restart);
    player->format->idle(player);
    expect_true("and is announced in it", host->latency_change_count == before + 1);
}

static bool reads_as(Player* player, const char* symbol, double value, const char* text) {
    const clap_plugin_t* plugin = ((const ClapHost*)player->own)->plugin;
    const clap_plugin_params_t* parameters = clap_extension(player, CLAP_EXT_PARAMS);
    const clap_id id = (clap_id)plugin_find_port(player->plugin, symbol);
    char shown[64];
    double parsed = NAN;
    return parameters->value_to_text(plugin, id, value, shown, sizeof shown) &&
           strcmp(shown, text) == 0 && parameters->text_to_value(plugin, id, text, &parsed) &&
           parsed == value && !parameters->text_to_value(plugin, id, "loud", &parsed);
}

static void test_texts(Player* player, ClapHost* host) {
    expect_true("decibels", reads_as(player, "reduction", 40, "40.0 dB") &&
                                reads_as(player, "noise_level", -52.5, "-52.5 dB"));
    expect_true("per cent", reads_as(player, "dereverb", 35, "35 %"));
    expect_true("choices", reads_as(player, "estimator", 2, "Look-ahead"));
    expect_true("switches",
                reads_as(player, "enabled", 1, "On") && reads_as(player, "bleed", 0, "Off"));

    const clap_plugin_audio_ports_t* buses = clap_extension(player, CLAP_EXT_AUDIO_PORTS);
    clap_audio_port_info_t info;
    expect_true("the bus has the ID of version 1.0", buses->get(host->plugin, 0, true, &info) &&
                                                         info.id == 0x7FFFFFFD &&
                                                         info.channel_count == 2);
}

static void test_bad_states(Player* player, ClapHost* host) {
    static Blob state;
    static Blob bad;
    state = (Blob){0};
    player_set(player, "reduction", 12.3F);
    player_run(player, NULL, 0, 1);
    clap_format.save(player, &state);
    player_set(player, "reduction", 7);
    player_run(player, NULL, 0, 1);
    // The last three bytes only end the state.
    bool is_refused = true;
    for (size_t size = 0; size < state.size - 3; size += 1 + size / 8) {
        bad = state;
        bad.size = size;
        is_refused &= !clap_format.restore(player, &bad);
    }
    expect_true("an empty or cut state is refused, and changes nothing",
                is_refused && player_get(player, "reduction") == 7 && host->rescan_count == 0);

    Random random = {1};
    for (int round = 0; round < 200; round++) {
        bad = state;
        bad.bytes[random_below(&random, bad.size)] = (char)random_below(&random, 256);
        clap_format.restore(player, &bad);
        CHECK_RANGE(player_get(player, "reduction"), 0, 60);
    }
    const unsigned rescan_count = host->rescan_count;
    expect_true("a whole one comes back to the bit, and the host is told",
                clap_format.restore(player, &state) && player_get(player, "reduction") == 12.3F &&
                    host->rescan_count == rescan_count + 1);
}

typedef struct {
    const Plugin* plugin;
    size_t count;
    size_t detail_count;
} Listing;

static bool declare_location(const PresetIndexer* indexer, const PresetLocation* location) {
    *(PresetLocation*)indexer->data = *location;
    return true;
}

static bool begin_preset(const PresetReceiver* receiver, const char* name, const char* key) {
    Listing* listing = receiver->data;
    const Preset* preset = program_at(listing->plugin->channel_count, listing->count++);
    CHECK(preset && strcmp(name, preset->label) == 0 && strcmp(key, preset->key) == 0);
    return true;
}

static void add_plugin_id(const PresetReceiver* receiver, const PresetPluginId* id) {
    Listing* listing = receiver->data;
    listing->detail_count +=
        strcmp(id->format, "clap") == 0 && strcmp(id->id, listing->plugin->uri) == 0;
}

static void set_description(const PresetReceiver* receiver, const char* description) {
    ((Listing*)receiver->data)->detail_count += *description != '\0';
}

static void test_preset_discovery(Player* player, ClapHost* host) {
    const PresetFactory* factory = host->entry->get_factory(PRESET_FACTORY_ID);
    CHECK(factory && factory->count(factory) == 1);
    PresetLocation location = {0};
    const PresetIndexer indexer = {.data = &location, .declare_location = declare_location};
    const PresetProvider* provider =
        factory->create(factory, &indexer, factory->get_descriptor(factory, 0)->id);
    CHECK(provider && provider->init(provider) && !location.path);
    Listing listing = {player->plugin, 0, 0};
    const PresetReceiver receiver = {.data = &listing,
                                     .begin_preset = begin_preset,
                                     .add_plugin_id = add_plugin_id,
                                     .set_description = set_description};
    CHECK(provider->get_metadata(provider, location.kind, location.path, &receiver));
    provider->destroy(provider);
    expect_true("every preset is listed",
                !program_at(2, listing.count) && listing.detail_count == 2 * listing.count);

    const PresetLoader* loader = clap_extension(player, PRESET_LOAD_ID);
    expect_true("an unknown preset is refused",
                !loader->from_location(host->plugin, location.kind, NULL, "none") &&
                    !loader->from_location(host->plugin, location.kind, NULL, NULL));
    clap_format.choose_program(player, 1);
    expect_true("the host is told of a preset's values", host->rescan_count == 1);
}

int main(void) {
    void (*const tests[])(Player*, ClapHost*) = {
        test_other_namespace, test_event_within_a_block,
        test_bad_events,      test_short_press,
        test_latency,         test_texts,
        test_bad_states,      test_preset_discovery,
    };
    expect_case("CLAP");
    for (size_t i = 0; i < COUNT(tests); i++) {
        Player* player = player_open(&clap_format, &stereo_plugin, 16000.0);
        tests[i](player, player->own);
        player_close(player);
    }
    return expect_status();
}
