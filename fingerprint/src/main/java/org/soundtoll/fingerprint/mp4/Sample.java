package org.soundtoll.fingerprint.mp4;

/** Where one block lies in the file, and when, in its track's time scale. */
record Sample(long offset, long size, long time, long duration) {}
