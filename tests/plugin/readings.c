// What the LV2 denoisers send to their editor, and tell a host about tones.
#include "check.h"
#include "expect.h"
#include "lv2/tones_interface.h"
#include "watcher.h"

#include <math.h>
#include <string.h>

static const double rate_hz = 48000.0;
static const size_t step_frames = 48000 / READINGS_PER_SECOND;

typedef struct {
    Clip output;
    size_t count;
    bool is_evenly_spaced;
    Reading last;
} Take;

// Asks to watch in the first block, if at all.
static Take play(Host* host, Watcher* watcher, Clip mono, size_t block_frames, bool asks) {
    const Clip input = clip_spread(mono, host->plugin->channel_count);
    Take take = {.output = clip_scaled(input, 1.0), .is_evenly_spaced = true};
    size_t last_frame = 0;
    for (size_t done = 0; done < input.frame_count; done += block_frames) {
        const size_t rest = input.frame_count - done;
        const Clip block =
            clip_frames(take.output, done, rest < block_frames ? rest : block_frames);
        watcher_prepare(watcher, asks && done == 0);
        host_run(host, block, block);
        for (size_t i = 0; i < watcher_count(watcher); i++) {
            const LV2_Atom_Event* event = watcher_event(watcher, i);
            CHECK_RANGE((double)event->time.frames, 0, (double)block.frame_count - 1);
            const size_t frame = done + (size_t)event->time.frames;
            take.is_evenly_spaced &= take.count++ == 0 || frame - last_frame == step_frames;
            last_frame = frame;
            memcpy(&take.last, event + 1, sizeof take.last);
        }
    }
    return take;
}

static Take play_fresh(Variant variant, Clip input, size_t block_frames, uint32_t capacity_bytes) {
    Host* host = host_open(variant, input.rate_hz);
    Watcher* watcher = watcher_new(host, capacity_bytes);
    const Take take = play(host, watcher, input, block_frames, true);
    watcher_free(watcher);
    host_close(host);
    return take;
}

static void test_watching_changes_no_sound(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.1, 0.5);
    Host* host = host_open(variant, rate_hz);
    const Clip unwatched = host_process(host, input);
    host_close(host);
    const size_t block_sizes[] = {37, 1600, 8192};
    for (size_t i = 0; i < COUNT(block_sizes); i++) {
        expect_case("%s, blocks of %zu", variant.name, block_sizes[i]);
        const Take take = play_fresh(variant, input, block_sizes[i], TO_EDITOR_BYTES);
        expect_true("the sound is the same", clip_identical(take.output, unwatched));
        expect_true("15 even readings in half a second", take.count == 15 && take.is_evenly_spaced);
    }
}

static void test_readings_come_only_on_request(Variant variant) {
    const Clip noise = clip_white_noise(rate_hz, WATCH_SPAN_S + 1.0, -40.0, 1);
    Host* host = host_open(variant, rate_hz);
    Watcher* watcher = watcher_new(host, TO_EDITOR_BYTES);
    expect_case("%s", variant.name);
    expect_true("none unasked", play(host, watcher, noise, 512, false).count == 0);
    expect_true("the output is an empty sequence",
                watcher->output->atom.type == watcher->sequence_type);
    const Take take = play(host, watcher, noise, 512, true);
    expect_true("they stop when requests do", take.count == WATCH_SPAN_S * READINGS_PER_SECOND);
    expect_true("and start again", play(host, watcher, noise, 512, true).count == take.count);

    const size_t band = 96; // 10 kHz
    const KalmSpectrum* spectrum = &take.last.spectrum;
    const double density_db = -40.0 - 10.0 * log10(rate_hz / 2.0);
    expect_within("rate", take.last.rate_hz, rate_hz, rate_hz);
    expect_within("input less the true density", spectrum->input_db[band] - density_db, -6, 4);
    expect_within("noise less the true density", spectrum->noise_db[band] - density_db, -4, 3);
    expect_at_least("input less output", spectrum->input_db[band] - spectrum->output_db[band], 12);
    watcher_free(watcher);
    host_close(host);
}

// The buffers are of the exact size, so AddressSanitizer sees any write past them.
static void test_small_buffers(Variant variant) {
    const Clip noise = clip_white_noise(rate_hz, 0.1, -40.0, 1);
    const uint32_t one_reading = sizeof(Reading) + 40;
    const uint32_t capacities[] = {0, 4, 8, 24, sizeof(Reading), one_reading, 2 * one_reading};
    for (size_t i = 0; i < COUNT(capacities); i++) {
        expect_case("room for %u bytes", capacities[i]);
        expect_true("as many readings as fit",
                    play_fresh(variant, noise, 8192, capacities[i]).count ==
                        capacities[i] / one_reading);
    }
}

static void test_host_without_atoms(Variant variant) {
    const LV2_Descriptor* lv2 = variant.plugin->lv2;
    Host* host = host_open(variant, rate_hz);
    host_cleanup(host);
    host->handle =
        lv2->instantiate(lv2, rate_hz, KALM_BUNDLE_DIR "/", (const LV2_Feature*[]){NULL});
    float ports[2] = {1.0F, 1.0F};
    for (uint32_t i = 0; i < 2; i++) {
        lv2->connect_port(host->handle, variant.plugin->shared_count + i, &ports[i]);
    }
    host_process(host, clip_white_noise(rate_hz, 0.1, -40.0, 1));
    expect_case("a host that takes atom ports for controls");
    expect_true("they are left alone", ports[0] == 1.0F && ports[1] == 1.0F);
    host_close(host);
}

static void test_tones_interface(Variant variant) {
    const KalmTonesInterface* interface =
        variant.plugin->lv2->extension_data(KALM_TONES_INTERFACE_URI);
    CHECK(interface != NULL);
    const Clip input = clip_white_noise(rate_hz, 4.0, -60.0, 1);
    for (size_t i = 0; i < input.frame_count; i++) {
        input.channels[0][i] +=
            0.02F * (float)sin(6.283185307179586 * 1234.0 * (double)i / rate_hz);
    }
    Host* host = host_open(variant, rate_hz);
    Watcher* watcher = watcher_new(host, TO_EDITOR_BYTES);
    play(host, watcher, clip_part(input, 0.0, 3.0), step_frames, false);
    const Take take = play(host, watcher, clip_part(input, 3.0, 4.0), 1, true);
    KalmTone tones[KALM_MAX_TONES];
    const size_t count = interface->tones(host->handle, tones, COUNT(tones));
    expect_case("%s, tones", variant.name);
    expect_true("a tone is listed", count > 0);
    expect_true("the host and the editor get the same", count == take.last.tone_count);
    for (size_t i = 0; i < count; i++) {
        expect_within("frequency", tones[i].frequency_hz - take.last.tones[i].frequency_hz, -1, 1);
    }
    expect_true("none for no room", interface->tones(host->handle, tones, 0) == 0);
    watcher_free(watcher);
    host_close(host);
}

int main(void) {
    for_each_denoiser(test_watching_changes_no_sound);
    test_readings_come_only_on_request(bundle_variant("mono", 0.0F));
    test_readings_come_only_on_request(bundle_variant("stereo", 0.0F));
    test_small_buffers(bundle_variant("mono", 0.0F));
    test_host_without_atoms(bundle_variant("mono", 0.0F));
    test_tones_interface(bundle_default_variant("mono"));
    const PluginInfo* classic = bundle_default_variant("classic").plugin;
    expect_true("Classic has no more ports than before",
                lilv_plugin_get_num_ports(classic->lilv) == classic->port_count);
    clip_free_all();
    return expect_status();
}
