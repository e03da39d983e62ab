"""One table of Kalm against its peers: quality, CPU time, latency and rates."""

import dataclasses

from bench import options, peers, real, tables, timing
from bench.engine import Engine, Recipe
from bench.errors import run_command
from bench.scoring import mean_scores
from bench.systems import Native, Peer, System, Unprocessed

# As each one documents them. WebRTC takes other rates too, and resamples.
_RATES_KHZ = {"kalm": "8 to 192", "speexdsp": "any", "afftdn": "any", "webrtc": "8, 16, 32, 48"}
_HEADER = (
    "",
    "Real recordings",
    "Everyday noise",
    "Fall in pauses, dB",
    "CPU time",
    "Latency, ms",
    "Rates, kHz",
)


def _latency_ms(recipe: Recipe) -> str:
    recipes = [recipe]
    if (
        recipe.kind == "kalm"
        and ("estimator", options.ESTIMATORS["look-ahead"]) not in recipe.settings
    ):
        recipes.append(dataclasses.replace(recipe, settings=(("low_latency", 1),)))
    frame_counts = [Engine(each, timing.RATE_HZ).latency_frames for each in recipes]
    return " or ".join(f"{1000 * count / timing.RATE_HZ:.0f}" for count in frame_counts)


def _rates_khz(recipe: Recipe) -> str:
    return f"{recipe.only_rate_hz // 1000}" if recipe.only_rate_hz else _RATES_KHZ[recipe.kind]


def main() -> None:
    parser = options.new_parser("summary", __doc__)
    options.add_data(parser)
    options.add_list(parser, "--peers", peers.NAMES)
    timing.add_options(parser)
    arguments = parser.parse_args()
    recordings, everyday = real.recordings(arguments.data), real.everyday(arguments.data)

    def quality(system: System) -> list[str]:
        opinion, paired = mean_scores(system, recordings), mean_scores(system, everyday)
        both = f"{paired['PESQ']:.2f} / {paired['STOI']:.3f}"
        return [system.name, f"{opinion['OVRL']:.2f}", both, f"{paired['fall']:.0f}"]

    names = list(reversed(options.ESTIMATORS))
    others = peers.installed(arguments.peers, arguments.build)
    plugins = [timing.plugin_recipe(name, arguments.build) for name in names]
    speech = timing.speech(arguments)
    loads = timing.loads(
        [timing.trial(each, speech) for each in plugins + others], arguments.seconds
    )
    recipes = [options.kalm_recipe(name, arguments.build) for name in names] + others
    unit = min(range(len(recipes)), key=lambda index: recipes[index].kind != "speexdsp")
    rows = [[*quality(Unprocessed()), "", "", ""]]
    for recipe, load in zip(recipes, loads, strict=True):
        system = Peer(recipe) if recipe in others else Native(recipe)
        rows.append(
            [*quality(system), f"{load / loads[unit]:.2f}", _latency_ms(recipe), _rates_khz(recipe)]
        )
    print(
        f"{tables.markdown(_HEADER, rows)}\n\nReal recordings are scored by DNSMOS overall, and "
        "everyday noise by PESQ / STOI; higher is better. CPU time is for 48 kHz mono, where "
        f"{recipes[unit].name} is 1 ({100 * loads[unit]:.1f} % of a core)."
    )


if __name__ == "__main__":
    run_command(main)
