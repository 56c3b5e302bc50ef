#!/usr/bin/env python3
"""Synthesises the demo's music again, into the daemon's resources. Needs NumPy and LAME."""
import subprocess
from pathlib import Path

import numpy as np

RATE = 44100
SECONDS = 24
OUT = Path(__file__).resolve().parent.parent / "daemon/src/main/resources/org/soundtoll/daemon/demo"
SCALE = [0, 2, 3, 5, 7, 8, 10]


def pluck(note, seconds, overtones):
    t = np.arange(int(seconds * RATE)) / RATE
    hertz = 440 * 2 ** ((note - 69) / 12)
    partials = (np.sin(2 * np.pi * hertz * k * t) * np.exp(-3 * k * t) / k
                for k in range(1, overtones + 1))
    return sum(partials) * np.minimum(1, t * 300) * np.minimum(1, (seconds - t) * 50)


def song(seed):
    """A minor-key tune over chords, a bass and drums, as 16-bit samples."""
    random = np.random.default_rng(seed)
    beat = 60 / random.integers(88, 132)
    key = random.integers(52, 60)
    mix = np.zeros((SECONDS + 4) * RATE)

    def pitch(degree):
        return key + 12 * (degree // 7) + SCALE[degree % 7]

    def play(at, sound, gain):
        start = int(at * RATE)
        mix[start:start + len(sound)] += gain * sound

    t = np.arange(RATE // 5) / RATE
    melody = 10
    for step in range(int(2 * SECONDS / beat)):
        at = step * beat / 2
        if step % 8 == 0:
            root = random.choice([0, 2, 3, 4, 5])
        if step % 2 == 0:
            play(at, pluck(pitch(root) - 12, beat, 4), 0.5)
            for degree in (root, root + 2, root + 4):
                play(at + beat / 2, pluck(pitch(degree), beat, 5), 0.25)
        if step % 4 == 0:
            play(at, np.sin(2 * np.pi * 9 * (1 - np.exp(-14 * t))) * np.exp(-22 * t), 0.7)
        play(at, random.normal(size=len(t)) * np.exp(-45 * t), 0.2 if step % 4 == 2 else 0.05)
        melody = int(np.clip(melody + random.integers(-2, 3), 6, 16))
        play(at, pluck(pitch(melody), beat, 6), 0.45)
    mix = mix[:SECONDS * RATE]
    return (mix / np.abs(mix).max() * 28000).astype("<i2")


def encode(name, samples, *options):
    mode = "m" if samples.ndim == 1 else "j"
    lame = ["lame", "--quiet", "-r", "-s", "44.1", "-m", mode, *options, "-", OUT / name]
    subprocess.run(lame, input=samples.tobytes(), check=True)


for number, title in enumerate(["copper-wire", "night-packets", "slow-start"]):
    encode(title + ".mp3", song(number), "-b", "64")
encode("copy-of-copper-wire.mp3", song(0)[777:], "-b", "48", "--resample", "32")
encode("copy-of-night-packets.mp3", song(1), "-V", "7", "--scale", "0.5")
# Joint stereo, as most real files are: the JVM's ahead-of-time cache is trained on these.
left = song(3)
right = (left * 0.8 + np.roll(left, 900) * np.linspace(0, 0.2, len(left))).astype("<i2")
right[-3 * RATE:] = song(4)[:3 * RATE]
encode("stranger.mp3", np.stack([left, right], axis=1), "-b", "112")
