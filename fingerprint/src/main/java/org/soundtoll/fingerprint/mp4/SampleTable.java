package org.soundtoll.fingerprint.mp4;

import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;

/** Walks a track's tables in step, so that no count in them sizes an array. */
final class SampleTable implements Samples {
  private final Box sizes;
  private final Box durations;
  private final Box chunkRuns;
  private final Box chunkOffsets;
  private int sample;
  private int chunk;
  private int chunkRun;
  private long leftInChunk;
  private int durationRun = -1;
  private long leftInDurationRun;
  private long offset;
  private long time;

  SampleTable(Box table) throws UnreadableAudioException {
    sizes = table.get("stsz");
    durations = table.get("stts");
    chunkRuns = table.get("stsc");
    chunkOffsets = table.get(table.find("co64") == null ? "stco" : "co64");
  }

  @Override
  public @Nullable Sample next() {
    if (sample >= Math.min(sizes.u32(8), MAX_COUNT)) {
      return null;
    }
    while (leftInChunk == 0) {
      if (chunk >= chunkOffsets.u32(4)) {
        return null;
      }
      offset =
          chunkOffsets.type().equals("co64")
              ? chunkOffsets.body().getLong(8 + 8 * chunk)
              : chunkOffsets.u32(8 + 4 * chunk);
      chunk++;
      if (chunkRun + 1 < chunkRuns.u32(4) && chunkRuns.u32(8 + 12 * (chunkRun + 1)) <= chunk) {
        chunkRun++;
      }
      leftInChunk = chunkRuns.u32(12 + 12 * chunkRun);
    }
    while (leftInDurationRun == 0 && durationRun + 1 < durations.u32(4)) {
      leftInDurationRun = durations.u32(8 + 8 * ++durationRun);
    }
    long size = sizes.u32(4) != 0 ? sizes.u32(4) : sizes.u32(12 + 4 * sample);
    Sample next = new Sample(offset, size, time, durations.u32(12 + 8 * durationRun));
    sample++;
    leftInChunk--;
    leftInDurationRun--;
    offset += size;
    time += next.duration();
    return next;
  }
}
