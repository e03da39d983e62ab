"""Usage: tags.py write COVER_BYTES FILE..., tags.py read FILE..., or tags.py gain FILE...

Writes or prints a title, an ISRC, a custom field and a cover, each in its type's own way.
`gain` adds ReplayGain, and iTunes's note of the encoder's delay.
"""

import base64
import struct
import sys
import zlib

import mutagen
from mutagen import flac, id3, mp4

TITLE, ISRC, PLACE = "Liège 録音", "XX0000000000", "Desk"
FREE = "----:com.apple.iTunes:"


def png_of(size):
    """One pixel, and a private chunk that fills the rest."""

    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    start = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">2I5B", 1, 1, 8, 0, 0, 0, 0))
    end = chunk(b"IDAT" + zlib.compress(b"\0\0")) + chunk(b"IEND")
    return start + chunk(b"fiLl" + bytes(size - len(start) - len(end) - 12)) + end


def write(file, cover):
    if file.tags is None:
        file.add_tags()
    if isinstance(file.tags, id3.ID3):
        file.tags.add(id3.TIT2(3, TITLE))
        file.tags.add(id3.TSRC(3, ISRC))
        file.tags.add(id3.TXXX(3, "PLACE", PLACE))
        file.tags.add(id3.APIC(3, "image/png", 3, "", cover))
    elif isinstance(file, mp4.MP4):
        file.update({"©nam": TITLE, FREE + "ISRC": ISRC.encode(), FREE + "PLACE": PLACE.encode()})
        file["covr"] = [mp4.MP4Cover(cover, mp4.MP4Cover.FORMAT_PNG)]
    else:
        file.update({"title": TITLE, "isrc": ISRC, "place": PLACE})
        picture = flac.Picture()
        picture.data, picture.mime, picture.type = cover, "image/png", 3
        if isinstance(file, flac.FLAC):
            file.add_picture(picture)
        else:
            file["metadata_block_picture"] = base64.b64encode(picture.write()).decode()
    file.save()


def add_gain(file):
    for name, text in ("replaygain_track_gain", "+12 dB"), ("iTunSMPB", "0 840 0"):
        if isinstance(file.tags, id3.ID3):
            file.tags.add(id3.TXXX(3, name, text))
        elif isinstance(file, mp4.MP4):
            file[FREE + name] = text.encode()
        else:
            file[name] = text
    file.save()


def read(file):
    if isinstance(file.tags, id3.ID3):
        texts = [file[key][0] for key in ("TIT2", "TSRC", "TXXX:PLACE")]
        covers = [frame.data for frame in file.tags.getall("APIC")]
    elif isinstance(file, mp4.MP4):
        texts = [file["©nam"][0], file[FREE + "ISRC"][0].decode(), file[FREE + "PLACE"][0].decode()]
        covers = file["covr"]
    else:
        texts = [file[key][0] for key in ("title", "isrc", "place")]
        blocks = map(base64.b64decode, file.get("metadata_block_picture", []))
        covers = [one.data for one in getattr(file, "pictures", map(flac.Picture, blocks))]
    print(*texts, *(f"cover of {len(one)} {zlib.crc32(one):x}" for one in covers))


if sys.argv[1] == "write":
    for path in sys.argv[3:]:
        write(mutagen.File(path), png_of(int(sys.argv[2])))
else:
    for path in sys.argv[2:]:
        {"read": read, "gain": add_gain}[sys.argv[1]](mutagen.File(path))
