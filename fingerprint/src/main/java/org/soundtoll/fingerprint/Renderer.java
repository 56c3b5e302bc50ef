package org.soundtoll.fingerprint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Codec;
import org.soundtoll.fingerprint.block.CodedStream;
import org.soundtoll.fingerprint.pcm.Resampler;

/** Decodes the blocks under a stretch of the timeline, and lays their samples on it. */
final class Renderer {
  /** How far the resampler looks to either side, at the lowest rate. */
  static final int MARGIN = 80;

  /** Consecutive stretches share up to two blocks, which must not be decoded twice. */
  private static final int KEPT_BLOCKS = 2;

  private record Decoded(Block block, float[] samples) {}

  private List<Decoded> kept = List.of();
  private long slack;
  private boolean foundSound;
  private boolean foundDamage;

  /**
   * @param exactOnly stop at a gap whose length is in doubt, since what follows it is out of line
   */
  float[] render(List<Block> blocks, long start, int count, boolean exactOnly) throws IOException {
    float[] out = new float[count];
    Arrays.fill(out, Float.NaN);
    int at = RecentBlocks.firstEndingAfter(blocks, start - MARGIN);
    int inside = RecentBlocks.firstEndingAfter(blocks, start);
    slack = inside < blocks.size() ? blocks.get(inside).slack() : slack;
    while (at < blocks.size() && blocks.get(at).from() < start + count + MARGIN) {
      int end = at + 1;
      while (end < blocks.size()
          && blocks.get(end).from() < start + count + MARGIN
          && blocks.get(end).follows(blocks.get(end - 1))) {
        end++;
      }
      if (!exactOnly || blocks.get(at).slack() == slack) {
        lay(decode(blocks, at, end), start, out);
      }
      at = end;
    }
    return out;
  }

  /** The slack at the start of the last stretch. */
  long slack() {
    return slack;
  }

  boolean foundOnlyDamage() {
    return foundDamage && !foundSound;
  }

  private List<Decoded> decode(List<Block> blocks, int from, int to) throws IOException {
    List<Decoded> run = new ArrayList<>();
    int next = from;
    for (Decoded known; next < to && (known = known(blocks.get(next))) != null; next++) {
      run.add(known);
    }
    if (next < to) {
      Codec codec = blocks.get(next).stream().codec();
      int context = next;
      while (context > Math.max(0, next - codec.contextBlocks())
          && blocks.get(context).follows(blocks.get(context - 1))) {
        context--;
      }
      for (float[] samples : codec.decode(blocks.subList(context, to), next - context)) {
        run.add(new Decoded(blocks.get(next++), samples));
      }
    }
    kept = List.copyOf(run.subList(Math.max(0, run.size() - KEPT_BLOCKS), run.size()));
    return run;
  }

  private @Nullable Decoded known(Block block) {
    for (Decoded decoded : kept) {
      if (decoded.block().data() == block.data()) {
        return decoded;
      }
    }
    return null;
  }

  private void lay(List<Decoded> run, long start, float[] out) {
    Block first = run.getFirst().block();
    Block last = run.getLast().block();
    int multiple = run.getLast().samples().length == 2 * Math.max(1, last.samples()) ? 2 : 1;
    float[] source = new float[(int) (last.start() + last.samples() - first.start()) * multiple];
    for (Decoded decoded : run) {
      int at = (int) (decoded.block().start() - first.start()) * multiple;
      int length = decoded.block().samples() * multiple;
      if (decoded.samples().length == length) {
        System.arraycopy(decoded.samples(), 0, source, at, length);
        foundSound |= length > 0;
      } else {
        Arrays.fill(source, at, at + length, Float.NaN);
        foundDamage = true;
      }
    }
    CodedStream stream = first.stream();
    Resampler.from(stream.rate() * multiple)
        .resample(source, first.start() * multiple, out, start - stream.origin());
  }
}
