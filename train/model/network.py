"""The network and the Kalman filter that it drives, as in dsp/estimators/learned."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from train.model import library as c
from train.model import stages
from train.model.frames import Frames

# What the streams carry from one chunk to the next, with a row for each.
State = list[Tensor]

FEATURE_COUNT = c.BAND_COUNT * c.BAND_WIDTH


@dataclass(frozen=True)
class Shape:
    """The default is the library's. Others can be trained and scored, but not played."""

    early_block_count: int = 2
    late_block_count: int = 2
    trunk_width: int = 128
    trunk_block_count: int = 4


def _matrix(input_count: int, output_count: int, gain: float = 1.0) -> nn.Parameter:
    return nn.Parameter(torch.randn(input_count, output_count) * gain * (3 * input_count) ** -0.5)


def _zeros(*shape: int) -> nn.Parameter:
    return nn.Parameter(torch.zeros(shape))


def _gate_biases(*shape: int) -> nn.Parameter:
    """The units start with memories from one frame to over a second."""
    biases = _zeros(*shape[:-1], 3 * shape[-1])
    biases.data[..., : shape[-1]] = torch.linspace(-5, 3, shape[-1])
    return biases


class BandLayer(nn.Module):
    """Its parameters are the members of a struct in bands.h, in order."""

    def __init__(self, **members: nn.Parameter) -> None:
        super().__init__()
        for name, member in members.items():
            self.register_parameter(name, member)

    def struct(self) -> Tensor:
        return torch.cat([member.flatten() for member in self.parameters()])


def _band_block() -> BandLayer:
    width, ones = c.BAND_WIDTH, torch.ones(c.BAND_COUNT - 1)
    return BandLayer(
        gates=_matrix(width, 3 * width),
        biases=_gate_biases(c.BAND_COUNT, width),
        mix=_matrix(width, width),
        tell=_matrix(width, width),
        routes=nn.Parameter(0.5 * ones.diag(1) + 0.5 * ones.diag(-1)),
    )


def _exit() -> BandLayer:
    return BandLayer(
        newest=_matrix(c.BAND_WIDTH, c.EXIT_WIDTH),
        recalled=_matrix(c.BAND_WIDTH, c.EXIT_WIDTH),
        biases=_zeros(c.BAND_COUNT, c.EXIT_WIDTH),
        advice=_matrix(c.EXIT_WIDTH, c.BAND_ADVICE_COUNT, 0.5),
    )


class TrunkBlock(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.gates, self.biases = _matrix(width, 3 * width), _gate_biases(width)
        self.mix = _matrix(width, width)

    def forward(self, library: c.Library, trunk: Tensor, means: Tensor) -> Tensor:
        gates = stages.Normalise.apply(library, trunk) @ self.gates
        return trunk + stages.Units.apply(library, gates, self.biases, means) @ self.mix


class Trunk(nn.Module):
    """Sees all bands at once, and answers each."""

    def __init__(self, width: int, block_count: int) -> None:
        super().__init__()
        self.gather, self.scene = _matrix(FEATURE_COUNT, width), _zeros(c.SCENE_CUE_COUNT, width)
        self.blocks = nn.ModuleList(TrunkBlock(width) for _ in range(block_count))
        self.scatter = _matrix(width, FEATURE_COUNT, 0.5)

    def forward(self, library: c.Library, bands: Tensor, scenes: Tensor, state: State) -> Tensor:
        trunk = bands.flatten(2) @ self.gather + scenes @ self.scene
        for block, means in zip(self.blocks, state, strict=True):
            trunk = block(library, trunk, means)
        normal = stages.Normalise.apply(library, trunk).flatten(0, 1)
        return torch.addmm(bands.view(-1, FEATURE_COUNT), normal, self.scatter).view_as(bands)


class Model(nn.Module):
    def __init__(self, library: c.Library, shape: Shape | None = None) -> None:
        super().__init__()
        self._library, self.shape = library, shape or Shape()
        self.entry = BandLayer(
            matrix=_matrix(c.BAND_CUE_COUNT, c.BAND_WIDTH, 2.0),
            biases=_zeros(c.BAND_COUNT, c.BAND_WIDTH),
        )
        self.early = nn.ModuleList(_band_block() for _ in range(self.shape.early_block_count))
        self.trunk = Trunk(self.shape.trunk_width, self.shape.trunk_block_count)
        self.late = nn.ModuleList(_band_block() for _ in range(self.shape.late_block_count))
        self.exits = nn.ModuleList(_exit() for _ in c.MODELLED_AGES)
        # For each outlook, a row is a HeadUnit: input weights, bias, output weights.
        unit_size = c.HEAD_INPUT_COUNT + 1 + c.HEAD_OUTPUT_COUNT
        self.heads = nn.Parameter(0.2 * torch.randn(len(self.exits), c.HEAD_WIDTH, unit_size))

    def new_state(self, stream_count: int) -> State:
        bands = c.BAND_COUNT, c.BAND_WIDTH
        sizes: list[tuple[int, ...]] = [
            (2 * c.CELL_COUNT,),
            (c.PAST_FRAME_COUNT, *bands),
            *[bands] * (len(self.early) + len(self.late)),
            *[(self.shape.trunk_width,)] * len(self.trunk.blocks),
        ]
        return [torch.zeros(stream_count, *size) for size in sizes]

    def _features(self, frames: Frames, state: State) -> Tensor:
        library, means = self._library, iter(state)
        bands = stages.Entry.apply(library, self.entry.struct(), frames.cues)
        for block in self.early:
            bands = stages.BandBlock.apply(library, block.struct(), bands, next(means))
        late_means = [next(means) for _ in self.late]
        bands = self.trunk(library, bands, frames.scenes, list(means))
        for block, own in zip(self.late, late_means, strict=True):
            bands = stages.BandBlock.apply(library, block.struct(), bands, own)
        normal: Tensor = stages.Normalise.apply(library, bands)
        return normal

    def forward(self, frames: Frames, outlook: int, state: State | None = None) -> Tensor:
        """Each cell's removal. `state` is moved on in place."""
        library = self._library
        filter_state, past, *means = state or self.new_state(len(frames.noisy))
        features = torch.cat([past, self._features(frames, means)], 1)
        past.copy_(features.detach()[:, -c.PAST_FRAME_COUNT :])
        advice = stages.Exit.apply(library, outlook, self.exits[outlook].struct(), features)
        model = stages.Head.apply(library, outlook, advice, self.heads[outlook], frames.cues)
        removal: Tensor = stages.Kalman.apply(library, model, frames.whitened, filter_state)
        return removal
