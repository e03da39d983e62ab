#!/usr/bin/env bash
# The plugin is found, fed and lined up as in a DAW.
source "$(dirname "$0")/common.sh"

test_as_live_is_what_a_daw_gets() {
    for setup in "8000 1 0" "44100 2 0" "48000 1 1"; do
        read -r rate channels low_latency <<<"$setup"
        make_input in.wav "$rate" "$channels" 20011 "$WAV_FLOAT"
        probe live in.wav "$low_latency" daw.wav
        quietly render -f --as-live --set low_latency="$low_latency" in.wav out.wav
        same daw.wav out.wav
        differ in.wav out.wav
    done
}

test_block_size_changes_nothing() {
    make_input in.wav 16000 2 9001 "$WAV_FLOAT"
    render in.wav usual.wav
    for block in 1 441 65536; do
        render --block $block in.wav $block.wav
        cmp usual.wav $block.wav
    done
}

test_any_length_comes_back_whole() {
    for frames in 1 255 256 257 8191 8192 8193 16384; do
        make_input in.wav 8000 1 $frames
        quietly render -f --set reduction=0 in.wav out.wav
        same in.wav out.wav
    done
}

test_many_channels_are_cleaned_separately_in_order() {
    make_input in.wav 8000 5 6000 "$WAV_FLOAT"
    render in.wav out.wav
    for channel in 0 1 4; do
        probe channel in.wav $channel one.wav
        probe channel out.wav $channel got.wav
        render -f one.wav expected.wav
        same expected.wav got.wav
    done
}

test_two_channels_are_linked_unless_mono_is_asked_for() {
    make_input in.wav 8000 2
    render in.wav usual.wav
    render --plugin urn:kalm:stereo in.wav stereo.wav
    render --plugin urn:kalm:mono in.wav mono.wav
    same usual.wav stereo.wav
    differ usual.wav mono.wav
}

test_another_effect_is_lined_up_too() {
    for setup in "1 500" "2 30000" "3 12000"; do
        read -r channels frames <<<"$setup"
        make_input in.wav 4000 "$channels" "$frames" "$WAV_FLOAT"
        probe mix -0.5 in.wav 0 in.wav expected.wav
        record=$(render_delay -f --json --block 100 --set gain=-0.5 in.wav out.wav)
        matches "$record" '"latency_frames":10007,"primed":false'
        same expected.wav out.wav
    done
    refuses 2 "need Kalm's main denoiser" render_delay --learn 0:1 in.wav new.wav
}

test_a_plugin_that_cannot_run_is_named() {
    make_input in.wav
    refuses 2 'urn:nothing: no such plugin.*urn:kalm:mono' render --plugin urn:nothing in.wav o.wav
    refuses 1 'needs urn:test:moon' render_delay --plugin urn:test:demanding in.wav o.wav
}

test_its_bundle_is_found_through_a_link_and_despite_lv2_path() {
    make_input in.wav
    ln -s "$RENDER" linked
    quietly env LV2_PATH=/nowhere ./linked in.wav out.wav
    differ in.wav out.wav
}

test_lv2_path_may_be_relative() {
    cp -r "$FIXTURE_LV2_PATH" plugins
    matches "$(LV2_PATH=/nowhere::plugins render --plugin urn:test:delay --list-controls)" gain
}

test_values_are_numbers_or_names() {
    make_input in.wav
    render --set noise_type=2 --set low_latency=1 --set reduction=12.5 in.wav numbers.wav
    render --set=reduction=3 in.wav --set noise_type=FAN names.wav --set low_latency=on \
        --set reduction=1.25e1
    render --set noise_type=2 --set low_latency=1 --set reduction=12 in.wav twelve.wav
    same numbers.wav names.wav
    differ numbers.wav twelve.wav
}

test_wrong_values_say_what_is_allowed() {
    make_input in.wav
    refuses 2 "'12,5' .*with a point.* 0 to 60 dB" render --set reduction=12,5 in.wav o.wav
    for value in 61 -1 nan inf 0x10 12dB '' ' 12' 1e99; do
        refuses 2 'reduction cannot be.* 0 to 60 dB' render --set "reduction=$value" in.wav o.wav
    done
    refuses 2 'Hiss \(1\).*Car \(4\)' render --set noise_type=1.5 in.wav o.wav
    refuses 2 'off \(0\) or on \(1\)' render --set listen=2 in.wav o.wav
    refuses 2 "'reduktion' .* reduction, tuning" render --set reduktion=3 in.wav o.wav
    refuses 2 "'latency' is not a control that can be set" render --set latency=3 in.wav o.wav
}

test_limits_are_stated() {
    make_input slow.wav 7999
    make_input fast.wav 192001
    make_input wide.wav 8000 1 6000
    patch_bytes wide.wav 22 '\x01\x04'
    patch_bytes wide.wav 32 '\x02\x08'
    refuses 1 'slow.wav: .*7999 Hz is outside 8000 to 192000' render slow.wav o.wav
    refuses 1 'fast.wav: .*192001 Hz is outside' render fast.wav o.wav
    refuses 1 'wide.wav: has 1025 channels; the limit is 1024' render wide.wav o.wav
}

test_listings() {
    matches "$(render --list-controls)" 'reduction +0 to 60 dB; default [0-9]+.*Meters.*latency'
    matches "$(render_delay --list-controls)" 'gain +-100 to 100; default 1'
    matches "$(render --version)" '^kalm-render [0-9]+\.[0-9]+\.[0-9]+$'
    render --help >help.txt
    equal "$(head -1 help.txt)" Examples:
    holds "$(wc -l <help.txt) <= 23 && $(wc -L <help.txt) <= 80"
}

run_tests
