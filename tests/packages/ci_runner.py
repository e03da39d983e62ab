"""How .ci/run reports, with stages that stand in for the real ones."""

import re
import shutil

from sandbox import ROOT

STAGES = f"""
source "{ROOT}/scripts/setup.sh"
root=$HOME ci_dir=$HOME/build-ci stages=(setup good bad last)
stage_setup() {{ [[ ! -f broken ]]; }}
stage_good() {{ :; }}
stage_bad() {{ false; echo went on; }}
stage_last() {{ :; }}
stage_patient() {{ until [[ -s ahead.pid ]]; do sleep 0.05; done; }}
stage_ended() {{ kill $$; }}
ahead_endless() {{ echo $$ >ahead.pid; sleep 600; }}
stage_endless() {{ :; }}
"""


def check_run(box, stages, status, verdicts, last_line):
    result = box.attempt(".ci/run", *stages)
    summary = dict(re.findall(r"^(\w+) +([A-Za-z ]+?) +\d+ s$", result.stdout, re.M))
    assert (result.returncode, list(summary.values())) == (status, verdicts), result
    assert result.stdout.endswith(f"stages: {last_line}, 0 skipped\n"), result.stdout
    assert "went on" not in result.stdout


def is_running(box, pid):
    stat = box.attempt("cat", f"/proc/{pid}/stat").stdout
    return bool(stat) and ") Z " not in stat


def ci_summary(box):
    box.write(".ci/stages.sh", STAGES)
    shutil.copy(ROOT / ".ci/run", box.home / ".ci")
    check_run(box, ["good"], 0, ["passed"], "1 passed, 0 failed")
    check_run(box, [], 1, ["passed", "passed", "FAILED", "passed"], "3 passed, 1 failed")

    stages = ["patient", "ended", "endless"]
    check_run(box, stages, 1, ["passed", "INTERRUPTED", "NOT RUN"], "1 passed, 2 failed")
    pid = (box.home / "ahead.pid").read_text().strip()
    box.wait_for("the work ahead to end", lambda: not is_running(box, pid))

    box.write("broken", "")
    check_run(box, [], 1, ["FAILED", *["NOT RUN"] * 3], "0 passed, 4 failed")
