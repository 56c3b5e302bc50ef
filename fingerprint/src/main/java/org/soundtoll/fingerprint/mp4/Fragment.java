package org.soundtoll.fingerprint.mp4;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.soundtoll.fingerprint.UnreadableAudioException;

/** Reads the samples of a {@code moof} box, as HLS and DASH send them. */
final class Fragment {
  private static final int MAX_SAMPLES = 1 << 17;

  private final List<Sample> samples = new ArrayList<>();
  private long defaultDuration;
  private long defaultSize;
  private long base;
  private long offset;
  private long time;

  private Fragment() {}

  /** The time is where the last fragment ended, for one that does not state its own. */
  static Samples read(Box fragment, long fileOffset, Box movie, long trackId, long time)
      throws UnreadableAudioException {
    Fragment reader = new Fragment();
    reader.time = time;
    for (Box defaults : movie.get("mvex").all("trex")) {
      if (defaults.u32(4) == trackId) {
        reader.defaultDuration = defaults.u32(12);
        reader.defaultSize = defaults.u32(16);
      }
    }
    for (Box track : fragment.all("traf")) {
      if (track.get("tfhd").u32(4) == trackId) {
        reader.readTrack(track, fileOffset);
      }
    }
    Iterator<Sample> each = reader.samples.iterator();
    return () -> each.hasNext() ? each.next() : null;
  }

  private void readTrack(Box track, long fileOffset) throws UnreadableAudioException {
    ByteBuffer header = track.get("tfhd").body().duplicate();
    int flags = header.getInt();
    header.getInt();
    base = (flags & 0x1) != 0 ? header.getLong() : fileOffset;
    optional(header, flags, 0x2, 0);
    defaultDuration = optional(header, flags, 0x8, defaultDuration);
    defaultSize = optional(header, flags, 0x10, defaultSize);
    offset = base;
    Box start = track.find("tfdt");
    if (start != null) {
      time = start.hasLongTimes() ? start.body().getLong(4) : start.u32(4);
    }
    track.all("trun").forEach(run -> readRun(run.body().duplicate()));
  }

  private void readRun(ByteBuffer run) {
    int flags = run.getInt();
    int count = run.getInt();
    if ((flags & 0x1) != 0) {
      offset = base + run.getInt();
    }
    optional(run, flags, 0x4, 0);
    for (int i = 0; i < count && samples.size() < MAX_SAMPLES; i++) {
      long duration = optional(run, flags, 0x100, defaultDuration);
      long size = optional(run, flags, 0x200, defaultSize);
      optional(run, flags, 0x400, 0);
      optional(run, flags, 0x800, 0);
      samples.add(new Sample(offset, size, time, duration));
      offset += size;
      time += duration;
    }
  }

  /** A field that is there only when its flag is set. */
  private static long optional(ByteBuffer in, int flags, int flag, long otherwise) {
    return (flags & flag) != 0 ? Integer.toUnsignedLong(in.getInt()) : otherwise;
  }
}
