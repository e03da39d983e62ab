#!/usr/bin/env bash
# Usage: tests/bindings/browser.sh BUILD_DIR [SCENARIO...]
# Drives what bindings/web/build made in headless Chromium, and compares its sound with that of the
# Python package in BUILD_DIR. Screenshots go to build-web, or to KALM_WEB_DIR if the site is there.
set -euo pipefail
tests=$(cd "$(dirname "$0")/.." && pwd)
export KALM_WEB_DIR=${KALM_WEB_DIR:-$tests/../build-web}
build=$1
shift
(($#)) || set -- packed node allocates_nothing microphone page_cleans page_decodes_apart \
    page_plays page_refuses page_by_keyboard

for scenario; do
    echo "--- $scenario"
    python3 "$tests/support/scenario.py" "$tests/bindings/in_browser.py" "$scenario" "$build"
done
echo "browser: $# passed, 0 failed"
