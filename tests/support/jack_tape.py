"""Usage: jack_tape.py INPUT OUTPUT PLAY_PORT RECORD_PORT

Plays a mono file into one JACK port, and records another. Prints the latency that they report, and
the number of dropouts that the server reported. If its clock skips a cycle,
the take starts again.
"""

import ctypes as c
import sys
import time

import numpy as np
import soundfile

NO_START_SERVER = PORT_IS_INPUT = 1
PORT_IS_OUTPUT = 2
CAPTURE_LATENCY = 0
TAIL_FRAMES = 16384
SETTLING_S = 0.3
ProcessCallback = c.CFUNCTYPE(c.c_int, c.c_uint32, c.c_void_p)
DropoutCallback = c.CFUNCTYPE(c.c_int, c.c_void_p)


class Handle(c.c_void_p):
    """Unlike its base class, ctypes does not turn this into an int."""


jack = c.CDLL("libjack.so.0")
jack.jack_client_open.restype = Handle
jack.jack_port_register.restype = Handle
jack.jack_port_by_name.restype = Handle
jack.jack_last_frame_time.restype = c.c_uint32
jack.jack_port_get_buffer.restype = c.POINTER(c.c_float)


class Client:
    """A JACK client with one port, whose buffer it hands to a function in each cycle."""

    def __init__(self, name, port_flags, on_cycle):
        self.handle = jack.jack_client_open(name.encode(), NO_START_SERVER, None)
        assert self.handle, "no JACK server"
        self.port = jack.jack_port_register(
            self.handle, b"port", b"32 bit float mono audio", c.c_ulong(port_flags), c.c_ulong(0)
        )
        self.on_cycle = on_cycle
        self.callback = ProcessCallback(self.process)
        jack.jack_set_process_callback(self.handle, self.callback, None)
        self.dropout_count = 0
        self.dropout_callback = DropoutCallback(self.count_dropout)
        jack.jack_set_xrun_callback(self.handle, self.dropout_callback, None)
        assert jack.jack_activate(self.handle) == 0

    def count_dropout(self, _):
        self.dropout_count += 1
        return 0

    def process(self, count, _):
        buffer = np.ctypeslib.as_array(jack.jack_port_get_buffer(self.port, count), (count,))
        self.on_cycle(buffer, jack.jack_last_frame_time(self.handle))
        return 0

    def connect(self, source, destination):
        names = source.encode(), destination.encode()
        while not all(jack.jack_port_by_name(self.handle, name) for name in names):
            time.sleep(0.05)
        # A port can be seen before its client is active, and connecting fails until then.
        while jack.jack_connect(self.handle, *names) != 0:
            time.sleep(0.05)

    def latency_frames(self, port_name):
        least_and_most = (c.c_uint32 * 2)()
        port = jack.jack_port_by_name(self.handle, port_name.encode())
        jack.jack_port_get_latency_range(port, CAPTURE_LATENCY, least_and_most)
        return least_and_most[1]


class Tape:
    """Samples that are played or recorded from a point on the server's clock."""

    def __init__(self, samples):
        self.samples = samples
        self.start = None
        self.moved_frames = 0
        self.now = 0

    def cue(self, start):
        self.moved_frames = 0
        self.start = start

    def next_block(self, count, now):
        """After a lost cycle the tape is behind the clock, and moves no further."""
        self.now = now
        if self.start is None or now != self.start + self.moved_frames:
            return self.samples[:0]
        block = self.samples[self.moved_frames :][:count]
        self.moved_frames += len(block)
        return block

    def play(self, buffer, now):
        block = self.next_block(len(buffer), now)
        buffer[:] = 0
        buffer[: len(block)] = block

    def record(self, buffer, now):
        block = self.next_block(len(buffer), now)
        block[:] = buffer[: len(block)]

    def is_complete(self):
        return self.moved_frames == len(self.samples)

    def is_behind(self):
        return self.now - self.start > self.moved_frames and not self.is_complete()


def make_take(tapes, period_frames):
    """Says whether no cycle was lost."""
    start = max(tape.now for tape in tapes) + 3 * period_frames
    for tape in tapes:
        tape.cue(start)
    while not all(tape.is_complete() for tape in tapes):
        time.sleep(0.05)
        # The clock starts afresh when a new link gives the graph another driver.
        if any(tape.is_behind() or tape.now < start - 5 * period_frames for tape in tapes):
            return False
    return True


def main(input_path, output_path, play_port, record_port):
    signal, rate_hz = soundfile.read(input_path, dtype="float32")
    played = Tape(np.pad(signal, (0, TAIL_FRAMES)))
    recorded = Tape(np.zeros_like(played.samples))
    player = Client("player", PORT_IS_OUTPUT, played.play)
    recorder = Client("recorder", PORT_IS_INPUT, recorded.record)
    player.connect("player:port", play_port)
    # That link can make PipeWire 1.4 set the graph up afresh, which breaks one being negotiated.
    time.sleep(SETTLING_S)
    recorder.connect(record_port, "recorder:port")
    while not (played.now and recorded.now):
        time.sleep(0.05)
    while True:
        recorder.dropout_count = 0
        if make_take((played, recorded), jack.jack_get_buffer_size(player.handle)):
            break
        print("the server lost a cycle; starting again", file=sys.stderr)
    # jalv 1.6 reports on its input port what belongs on its output.
    print(max(recorder.latency_frames(port) for port in (play_port, record_port)))
    print(recorder.dropout_count)
    for client in (player, recorder):
        jack.jack_client_close(client.handle)
    soundfile.write(output_path, recorded.samples, rate_hz, subtype="FLOAT")


if __name__ == "__main__":
    main(*sys.argv[1:])
