package org.soundtoll.fingerprint.mp4;

import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;

/**
 * Walks a track's tables in step, so that no count in them sizes an array. A size of 0 was lost:
 * the samples behind it are placed backwards from their chunk's end, which in a file that holds
 * only sound is where the next chunk starts.
 */
final class SampleTable implements Samples {
  private final Box sizes;
  private final Box durations;
  private final Box chunkRuns;
  private final Box chunkOffsets;
  private final long mediaEnd;
  private int sample;
  private int lastUnsized = -1;
  private int chunk;
  private int chunkRun;
  private long leftInChunk;
  private int durationRun = -1;
  private long leftInDurationRun;
  private long offset;
  private long time;

  SampleTable(Box table, long mediaEnd) throws UnreadableAudioException {
    this.mediaEnd = mediaEnd;
    sizes = table.get("stsz");
    durations = table.get("stts");
    chunkRuns = table.get("stsc");
    chunkOffsets = table.get(table.find("co64") == null ? "stco" : "co64");
  }

  @Override
  public @Nullable Sample next() {
    if (sample >= sizes.u32(8)) {
      return null;
    }
    while (leftInChunk == 0) {
      if (chunk >= chunkOffsets.u32(4)) {
        return null;
      }
      offset = chunkStart(chunk++);
      if (chunkRun + 1 < chunkRuns.u32(4) && chunkRuns.u32(8 + 12 * (chunkRun + 1)) <= chunk) {
        chunkRun++;
      }
      leftInChunk = chunkRuns.u32(12 + 12 * chunkRun);
    }
    while (leftInDurationRun == 0 && durationRun + 1 < durations.u32(4)) {
      leftInDurationRun = durations.u32(8 + 8 * ++durationRun);
    }
    if (sample > lastUnsized && size(sample) == 0) {
      placeFromChunkEnd();
    }
    long size = sample > lastUnsized ? size(sample) : 0;
    Sample next = new Sample(offset, size, time, durations.u32(12 + 8 * durationRun));
    sample++;
    leftInChunk--;
    leftInDurationRun--;
    offset += size;
    time += next.duration();
    return next;
  }

  private void placeFromChunkEnd() {
    offset = chunk < chunkOffsets.u32(4) ? chunkStart(chunk) : mediaEnd;
    lastUnsized = (int) Math.min(sample + leftInChunk, sizes.u32(8)) - 1;
    for (; size(lastUnsized) > 0; lastUnsized--) {
      offset -= size(lastUnsized);
    }
  }

  private long size(int number) {
    return sizes.u32(4) != 0 ? sizes.u32(4) : sizes.u32(12 + 4 * number);
  }

  private long chunkStart(int number) {
    return chunkOffsets.type().equals("co64")
        ? chunkOffsets.body().getLong(8 + 8 * number)
        : chunkOffsets.u32(8 + 4 * number);
  }
}
