#!/usr/bin/env bash
# Presets and noise profiles.
source "$(dirname "$0")/common.sh"

test_a_preset_goes_by_any_of_its_names_and_yields_to_set() {
    make_input in.wav 8000 2
    render --preset 'Mains hum' in.wav expected.wav
    for name in 'mains HUM' hum urn:kalm:mono:preset:hum; do
        quietly render -f --preset "$name" in.wav out.wav
        same expected.wav out.wav
    done
    render in.wav usual.wav
    render --preset gentle in.wav gentle.wav
    differ usual.wav gentle.wav
    render --set reduction=0 --preset gentle in.wav dry.wav
    same in.wav dry.wav
    equal "$(render --list-presets | grep -c -E '^(Hiss|Car|Babble|Gentle) ')" 4
    refuses 2 'cra: no such preset.* Babble, Car, .*Train' render --preset cra in.wav o.wav
}

test_every_shipped_preset_is_accepted() {
    render --list-presets | cut -c1-24 | sed 's/ *$//' >names.txt
    holds "$(wc -l <names.txt) >= 12"
    while read -r name; do
        quietly render --preset "$name" --list-controls >/dev/null
    done <names.txt
}

test_a_saved_preset_gives_the_same_sound_wherever_it_is_moved() {
    make_input in.wav 16000 1 16000
    render --set reduction=13.3 --learn 0:0.25 --save-preset saved.ttl in.wav expected.wav
    mkdir 'new é'
    mv saved.ttl 'new é/100% room.ttl'
    quietly render --preset 'new é/100% room.ttl' in.wav out.wav
    same expected.wav out.wav
    render --set reduction=13.3 in.wav unlearned.wav
    differ expected.wav unlearned.wav
    make_input stereo.wav 48000 2
    matches "$(render --json --preset 'new é/100% room.ttl' stereo.wav o.wav)" '"primed":false'
}

test_a_saved_bundle_is_found_by_name() {
    make_input in.wav 8000 2
    render --learn 0:0.25 in.wav expected.wav
    quietly render --learn 0:0.25 --save-preset "$HOME/.lv2/My room.lv2/" in.wav
    matches "$(render --list-presets)" 'My room'
    for name in 'my room' "$HOME/.lv2/My room.lv2" "$HOME/.lv2/My room.lv2/manifest.ttl"; do
        quietly render -f --preset "$name" in.wav out.wav
        same expected.wav out.wav
    done
    refuses 1 'exists already' render --save-preset "$HOME/.lv2/My room.lv2"
    mkdir plugin.lv2
    echo precious >plugin.lv2/manifest.ttl
    refuses 1 "another program's bundle" render -f --save-preset plugin.lv2
}

test_a_preset_written_by_hand() {
    make_input in.wav
    cat >mine.ttl <<'END'
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix pset: <http://lv2plug.in/ns/ext/presets#> .
<urn:mine> a pset:Preset ; lv2:appliesTo <urn:kalm:stereo> ;
    lv2:port [ lv2:symbol "reduction" ; pset:value 7 ] .
END
    render --set reduction=7 in.wav expected.wav
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' mine.ttl; } >windows.ttl
    for file in mine.ttl windows.ttl; do
        quietly render -f --preset $file in.wav out.wav
        same expected.wav out.wav
    done
    sed 's/urn:kalm:stereo/urn:other/' mine.ttl >other.ttl
    refuses 2 'another plugin; add --plugin urn:other' render --preset other.ttl in.wav o.wav
    sed 's/value 7/value 12,5/' mine.ttl >comma.ttl
    refuses 2 'comma.ttl: .*with a point' render --preset comma.ttl in.wav o.wav
    sed 's/value 7/value "7"/' mine.ttl >text.ttl
    refuses 2 'text.ttl: .*is not a number' render --preset text.ttl in.wav o.wav
    while IFS='|' read -r mistake complaint; do
        sed "$mistake" mine.ttl >wrong.ttl
        refuses 2 "wrong.ttl: $complaint" render --preset wrong.ttl in.wav o.wav
    done <<'END'
s/reduction/reduktion/|'reduktion' is not a control
s/value 7/value 70/|reduction cannot be '70'.* 0 to 60
s/reduction/estimator/|estimator cannot be '7'
s/pset:value/pset:valeu/|a port lacks .*pset:value
END
    sed 's/"reduction"/"latency"/' mine.ttl >meter.ttl
    quietly render -f --preset meter.ttl in.wav out.wav
    sed 2d mine.ttl >prefix.ttl
    refuses 2 'prefix.ttl: .*@prefix' render --preset prefix.ttl in.wav o.wav
}

test_damaged_presets_are_refused() {
    make_input in.wav
    render --noise in.wav --save-preset good.ttl
    head -c 900 good.ttl >cut.ttl
    sed 's/"S0FM/"AAAA/' good.ttl >damaged.ttl
    : >empty.ttl
    refuses 2 'cut.ttl: is not a preset' render --preset cut.ttl in.wav o.wav
    refuses 2 'damaged.ttl: .*profile is damaged' render --preset damaged.ttl in.wav o.wav
    refuses 2 'empty.ttl: holds no LV2 preset' render --preset empty.ttl in.wav o.wav
    refuses 2 'in.wav: is not a preset' render --preset in.wav in.wav o.wav
}

test_learning_takes_just_its_span_and_holds_it() {
    make_input in.wav 8000 3 8000
    make_input start.wav 8000 3 2000
    render --learn 0:0.25 in.wav span.wav
    render --noise start.wav in.wav file.wav
    render --learn 0.5:0.75 in.wav later.wav
    render --learn 0:0.25 --set hold_profile=off in.wav tracking.wav
    same span.wav file.wav
    differ span.wav later.wav
    differ span.wav tracking.wav
    render -q --noise start.wav -o folder in.wav
    same span.wav folder/in.wav
    make_input mono.wav
    refuses 1 'mono.wav: --noise has 3 channels' render --noise start.wav mono.wav o.wav
}

test_nothing_to_learn_from() {
    make_input in.wav
    probe mix 0 in.wav 0 in.wav silent.wav
    refuses 1 'in.wav: --learn 5:6 reaches past its end at 0.75 s' render --learn 5:6 in.wav o.wav
    refuses 1 'reaches past its end' render --learn 0:1 in.wav o.wav
    refuses 1 'too short' render --learn 0:0.05 in.wav o.wav
    refuses 1 'silent.wav: .*digital silence' render --noise silent.wav in.wav o.wav
    refuses 1 'gone.wav: No such file' render --noise gone.wav in.wav o.wav
}

run_tests
