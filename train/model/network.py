"""The network, and the Kalman filter that it drives. dsp/estimators/learned plays the same.

The modules' parameters, in order, are the layout of the weights file. A matrix has a row for each
input.
"""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn.functional import rms_norm

from train.model import cells as c
from train.model.cells import Lag
from train.model.recurrences import Recurrences

# What the streams carry from one chunk to the next, by the name of its owner; a row for each.
State = dict[str, Tensor]

DECODED_KIND_COUNT = 4
HEAD_INPUT_COUNT = DECODED_KIND_COUNT + c.CELL_FEATURE_COUNT + 2
LOG_VARIANCE_LIMIT = 20.0
# Of the first weights, so that the gates are not all in their straight part.
GATES_GAIN = 1.5


@dataclass(frozen=True)
class Shape:
    """The default is the shipped network's. The library plays any once its layout is exported."""

    band_width: int = 32
    early_block_count: int = 2
    trunk_width: int = 128
    trunk_block_count: int = 4
    late_block_count: int = 2
    refiner_block_count: int = 2
    decoder_width: int = 48
    head_width: int = 12
    detector_width: int = 64
    detector_block_count: int = 2
    detector_stride_frames: int = 4


@dataclass(frozen=True)
class Estimate:
    """By stream and frame. The logits are those of probabilities or shares."""

    removal: Tensor  # of each cell's amplitude
    room_logits: Tensor  # the part of each cell's removal that is reverberation
    music_logits: Tensor  # for the last frame of each detector stride


def _matrix(input_count: int, output_count: int, gain: float = 1.0) -> nn.Parameter:
    return nn.Parameter(torch.randn(input_count, output_count) * gain * (3 * input_count) ** -0.5)


def _zeros(*shape: int) -> nn.Parameter:
    return nn.Parameter(torch.zeros(shape))


def _gate_biases(*shape: int) -> nn.Parameter:
    """The units start with memories from one frame to over a second."""
    biases = _zeros(*shape[:-1], 3 * shape[-1])
    biases.data[..., : shape[-1]] = torch.linspace(-5, 3, shape[-1])
    return biases


def _normalised(rows: Tensor) -> Tensor:
    return rms_norm(rows, rows.shape[-1:], eps=1e-4)


def _aged(frames: Tensor, age: int) -> Tensor:
    """Of frames that have PAST_FRAME_COUNT more in front."""
    return frames[:, c.PAST_FRAME_COUNT - age : frames.shape[1] - age]


class Dense(nn.Module):
    """A product whose weights are shipped in 8 bits."""

    def __init__(self, input_count: int, output_count: int, gain: float = 1.0) -> None:
        super().__init__()
        self.matrix = _matrix(input_count, output_count, gain)

    def forward(self, rows: Tensor) -> Tensor:
        return rows @ self.matrix


class Encoder(nn.Module):
    """Here and in the other band layers, only the biases differ from band to band."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.matrix = _matrix(c.CELL_FEATURE_COUNT * c.CELLS_PER_BAND, width, 2.0)
        self.biases = _zeros(c.BAND_COUNT, width)

    def forward(self, features: Tensor) -> Tensor:
        return features.flatten(-2) @ self.matrix + self.biases


class BandBlock(nn.Module):
    """A band's units add to its own state, and send a message that `routing` gives to others."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.gates = _matrix(width, 3 * width, GATES_GAIN)
        self.biases = _gate_biases(c.BAND_COUNT, width)
        self.mix, self.message = _matrix(width, width), _matrix(width, width)
        halves = torch.full((c.BAND_COUNT - 1,), 0.5)
        self.routing = nn.Parameter(halves.diag(1) + halves.diag(-1))

    def forward(self, bands: Tensor, recurrences: Recurrences, means: Tensor) -> Tensor:
        units = recurrences.gated_means(_normalised(bands) @ self.gates, self.biases, means)
        own, messages = (
            (bands + units @ self.mix).flatten(0, 1),
            (units @ self.message).flatten(0, 1),
        )
        # As a batch of products, since `@` would transpose the messages to and fro.
        return own.baddbmm(self.routing.expand(len(own), -1, -1), messages).view_as(bands)


class DenseBlock(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.biases = _gate_biases(width)
        self.gates, self.mix = Dense(width, 3 * width, GATES_GAIN), Dense(width, width)

    def forward(self, rows: Tensor, recurrences: Recurrences, means: Tensor) -> Tensor:
        units = recurrences.gated_means(self.gates(_normalised(rows)), self.biases, means)
        return rows + self.mix(units)


def _through(
    blocks: nn.ModuleList, rows: Tensor, recurrences: Recurrences, means: Tensor
) -> Tensor:
    for block, own_means in zip(blocks, means.unbind(1), strict=True):
        rows = block(rows, recurrences, own_means)
    return rows


class Trunk(nn.Module):
    """Sees all bands at once, and answers each."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        width, hidden_count = shape.trunk_width, c.BAND_COUNT * shape.band_width
        self.conditioning = _zeros(c.CONDITION_COUNT, width)
        self.gather = Dense(hidden_count, width)
        self.blocks = nn.ModuleList(DenseBlock(width) for _ in range(shape.trunk_block_count))
        self.scatter = Dense(width, hidden_count, 0.5)

    def forward(
        self, bands: Tensor, conditions: Tensor, recurrences: Recurrences, means: Tensor
    ) -> Tensor:
        rows = self.gather(bands.flatten(2)) + conditions @ self.conditioning
        rows = _through(self.blocks, rows, recurrences, means)
        return bands + self.scatter(_normalised(rows)).view_as(bands)


class Refiner(nn.Module):
    """Further layers that only Look-ahead runs. They take the frames that its decoder takes."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        width = shape.band_width
        self.recalled = _matrix(width, width)
        self.trunk = Trunk(shape)
        self.blocks = nn.ModuleList(BandBlock(width) for _ in range(shape.refiner_block_count))

    def forward(
        self,
        newest: Tensor,
        recalled: Tensor,
        conditions: Tensor,
        recurrences: Recurrences,
        state: State,
    ) -> Tensor:
        bands = newest + recalled @ self.recalled
        bands = self.trunk(bands, conditions, recurrences, state["refiner_trunk"])
        return _normalised(_through(self.blocks, bands, recurrences, state["refiner"]))


class Decoder(nn.Module):
    """From the hidden state of two frames to a few values for each cell."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        width = shape.decoder_width
        self.newest = _matrix(shape.band_width, width)
        self.recalled = _matrix(shape.band_width, width)
        self.biases = _zeros(c.BAND_COUNT, width)
        self.matrix = _matrix(width, DECODED_KIND_COUNT * c.CELLS_PER_BAND, 0.5)

    def forward(self, newest: Tensor, recalled: Tensor) -> Tensor:
        """As [kind, stream, frame, band, cell]."""
        inner = newest @ self.newest + recalled @ self.recalled
        decoded = (inner + self.biases).relu() @ self.matrix
        return decoded.unflatten(-1, (-1, c.CELLS_PER_BAND)).movedim(-2, 0).contiguous()


class Head(nn.Module):
    """A perceptron that all cells share."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.inputs = nn.Parameter(0.2 * torch.randn(width, HEAD_INPUT_COUNT))
        self.biases = nn.Parameter(0.2 * torch.randn(width))
        self.outputs = nn.Parameter(0.2 * torch.randn(width, 4))
        # With a high presence and little memory, the gain starts as a plain function of the ratio.
        self.output_biases = nn.Parameter(torch.tensor([1.0, -2.0, 4.0, 0.0]))

    def forward(self, decoded: Tensor, features: Tensor, lag: Lag) -> tuple[Tensor, Tensor]:
        """The Kalman models, and the room logits."""
        planes = features.movedim(-2, 0)
        own = _aged(features, c.MODELLED_AGES[lag]).movedim(-2, 0)
        neighbours = [_aged(planes[c.WHITENED_FEATURE], age)[None] for age in c.NEIGHBOUR_AGES[lag]]
        given = torch.cat([own, *neighbours])
        # In two products, so that no gradient is worked out for the features.
        from_decoded, from_given = self.inputs.split([len(decoded), len(given)], 1)
        inner = torch.addmm(self.biases[:, None], from_given, given.flatten(1))
        inner = inner.addmm_(from_decoded, decoded.flatten(1)).relu_()
        outputs = torch.addmm(self.output_biases[:, None], self.outputs.T, inner)
        log_ratio, transition, presence, room = outputs.view_as(decoded)
        offset, ripple_gain, log_noise, _ = decoded
        log_driving = log_noise + log_ratio + offset + ripple_gain * given[c.RIPPLE_FEATURE]
        driving, noise = (
            log.clamp(-LOG_VARIANCE_LIMIT, LOG_VARIANCE_LIMIT).exp()
            for log in (log_driving, log_noise)
        )
        models = torch.stack([transition.sigmoid(), driving, noise, presence.sigmoid()], 2)
        return models.flatten(-2), room.flatten(-2)


class Detector(nn.Module):
    """Says whether music is playing."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        width, self._stride = shape.detector_width, shape.detector_stride_frames
        self.output, self.bias = _zeros(width), nn.Parameter(torch.full((1,), -2.5))
        self.gather = Dense(c.BAND_COUNT * shape.band_width, width)
        self.blocks = nn.ModuleList(DenseBlock(width) for _ in range(shape.detector_block_count))

    def forward(self, hidden: Tensor, recurrences: Recurrences, means: Tensor) -> Tensor:
        rows = self.gather(hidden[:, self._stride - 1 :: self._stride].flatten(2))
        rows = _through(self.blocks, rows, recurrences, means)
        return _normalised(rows) @ self.output + self.bias


class Model(nn.Module):
    def __init__(self, shape: Shape | None = None, recurrences: Recurrences | None = None) -> None:
        super().__init__()
        self.shape = shape = shape or Shape()
        self._recurrences = recurrences or Recurrences()
        width = shape.band_width
        self.encoder = Encoder(width)
        self.early = nn.ModuleList(BandBlock(width) for _ in range(shape.early_block_count))
        self.trunk = Trunk(shape)
        self.late = nn.ModuleList(BandBlock(width) for _ in range(shape.late_block_count))
        self.decoders = nn.ModuleList(Decoder(shape) for _ in Lag)
        self.heads = nn.ModuleList(Head(shape.head_width) for _ in Lag)
        self.detector = Detector(shape)
        self.refiner = Refiner(shape)

    def new_state(self, stream_count: int) -> State:
        shape, bands = self.shape, (c.BAND_COUNT, self.shape.band_width)
        sizes = {
            "early": (shape.early_block_count, *bands),
            "trunk": (shape.trunk_block_count, shape.trunk_width),
            "late": (shape.late_block_count, *bands),
            "refiner_trunk": (shape.trunk_block_count, shape.trunk_width),
            "refiner": (shape.refiner_block_count, *bands),
            "past": (c.PAST_FRAME_COUNT, *bands),
            "detector": (shape.detector_block_count, shape.detector_width),
            "kalman": (2, c.CELL_COUNT),
        }
        zeros = self.encoder.matrix.new_zeros
        return {name: zeros(stream_count, *size) for name, size in sizes.items()}

    def forward(
        self,
        features: Tensor,
        conditions: Tensor,
        whitened: Tensor,
        lag: Lag,
        state: State | None = None,
    ) -> Estimate:
        """Takes the members of Frames. `state` is moved on in place, by whole detector strides."""
        state, recurrences = state or self.new_state(len(features)), self._recurrences
        bands = _through(self.early, self.encoder(_aged(features, 0)), recurrences, state["early"])
        bands = self.trunk(bands, conditions, recurrences, state["trunk"])
        hidden = _normalised(_through(self.late, bands, recurrences, state["late"]))
        music_logits = self.detector(hidden, recurrences, state["detector"])
        history = torch.cat([state["past"], hidden], 1)
        state["past"].copy_(history.detach()[:, -c.PAST_FRAME_COUNT :])
        recalled = _aged(history, c.RECALLED_AGES[lag])
        if lag == Lag.LOOK_AHEAD:
            hidden = self.refiner(hidden, recalled, conditions, recurrences, state)
        models, room_logits = self.heads[lag](self.decoders[lag](hidden, recalled), features, lag)
        removal = recurrences.kalman(models, whitened, state["kalman"])
        return Estimate(removal, room_logits, music_logits)
