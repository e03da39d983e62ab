#!/usr/bin/env bash
# A real voice comes out cleaner.
source "$(dirname "$0")/common.sh"

# Every value of the control, so that a new estimator is tested too.
estimators() {
    render --list-controls | grep -A1 '^estimator' | sed 's/; default.*/;/' | tr -d '\n' |
        cut -d';' -f1 | grep -o '([0-9]*)' | tr -d '()'
}

# Usage: error_db FILE START_S END_S
error_db() {
    probe mix 1 "$1" -1 clean.wav error.wav
    probe level error.wav "$2" "$3"
}

test_look_ahead_is_the_default_unless_something_says_otherwise() {
    probe speech 1 clean.wav noisy.wav noise.wav
    latency() { render -f --json "$@" noisy.wav out.wav | grep -o '"latency_frames":[0-9]*' | cut -d: -f2; }
    live=$(latency --as-live)
    holds "$(latency) == 2 * $live"
    holds "$(latency --preset hiss) == 2 * $live"
    holds "$(latency --set estimator=1) == $live"
    render --set estimator=1 --save-preset mine.ttl
    holds "$(latency --preset mine.ttl) == $live"
}

test_a_removed_tone_is_named() {
    probe speech 1 clean.wav noisy.wav noise.wav
    render --json noisy.wav out.wav >record.json
    lacks "$(<record.json)" tones
    probe whine whine.wav
    matches "$(render -f --json whine.wav out.wav 2>summary.txt)" \
        '"tones":\[\{"frequency_hz":543[12]\.[0-9]*,"level_dbfs":-3[67]\.[0-9]*,"harmonics":1\}\]'
    matches "$(cat summary.txt)" 'out.wav: removed steady tones: 543[12]\.. Hz at -37 dBFS'
    render -f --json --set reduction=0 whine.wav out.wav >record.json
    lacks "$(<record.json)" tones
}

test_noise_falls_with_and_without_a_profile() {
    probe speech 1 clean.wav noisy.wav noise.wav
    matches "$(estimators | paste -sd' ')" '^0 1'
    for estimator in $(estimators); do
        for option in --quiet --as-live --learn=0:0.9 --noise=noise.wav; do
            echo "estimator $estimator, $option"
            render -f --set estimator="$estimator" $option noisy.wav out.wav
            holds "$(probe level out.wav 0.4 0.9) < $(probe level noisy.wav 0.4 0.9) - 12"
            holds "$(error_db out.wav 1 4) < $(error_db noisy.wav 1 4) - 2"
        done
    done
}

test_the_defaults_lower_the_noise_and_keep_the_voice() {
    probe speech 1 clean.wav noisy.wav noise.wav
    render noisy.wav out.wav
    holds "$(probe level out.wav 0 0.9) < $(probe level noisy.wav 0 0.9) - 12"
    holds "$(probe level out.wav 1 4) > $(probe level clean.wav 1 4) - 3"
}

test_learning_over_speech_takes_only_the_noise() {
    probe speech 1 clean.wav noisy.wav noise.wav
    for estimator in $(estimators); do
        render -f --set estimator="$estimator" --learn 0:0.9 noisy.wav pause.wav
        render -f --set estimator="$estimator" --learn 0.5:4 noisy.wav talk.wav
        holds "$(error_db talk.wav 1 4) < $(error_db pause.wav 1 4) + 0.5"
    done
}

test_priming_saves_a_first_word_that_has_no_pause_before_it() {
    probe speech 0 clean.wav noisy.wav noise.wav
    for estimator in $(estimators); do
        echo "estimator $estimator"
        render -f --set estimator="$estimator" noisy.wav primed.wav
        render -f --set estimator="$estimator" --as-live noisy.wav live.wav
        render -f --set estimator="$estimator" --noise noise.wav noisy.wav ideal.wav
        holds "$(error_db primed.wav 0 0.5) < $(error_db live.wav 0 0.5) - 1"
        holds "$(error_db primed.wav 0 0.5) < $(error_db ideal.wav 0 0.5) + 1.5"
    done
}

run_tests
