package org.soundtoll.fingerprint;

import java.util.ArrayList;
import java.util.List;
import org.soundtoll.fingerprint.block.Block;

/** The coded blocks that a recording can still go back to, in order, within a budget. */
final class RecentBlocks {
  static final long MAX_BYTES = 16 << 20;
  private static final int OVERHEAD_BYTES = 80;

  /** The budget is shared between threads, so it is drawn on in steps. */
  private static final long STEP_BYTES = 128 << 10;

  private final MemoryBudget budget;
  private final List<Block> blocks = new ArrayList<>();
  private int first;
  private long heldBytes;
  private long grantedBytes;

  RecentBlocks(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Drops what ends before the horizon, and more when memory is short. */
  void add(Block block, long horizon) throws UnreadableAudioException {
    blocks.add(block);
    heldBytes += size(block);
    while (heldBytes > grantedBytes && grantedBytes < MAX_BYTES && budget.tryTake(STEP_BYTES)) {
      grantedBytes += STEP_BYTES;
    }
    if (grantedBytes == 0) {
      throw new UnreadableAudioException("no memory is left for audio");
    }
    while (first < blocks.size() - 1
        && (heldBytes > grantedBytes || blocks.get(first).to() < horizon)) {
      heldBytes -= size(blocks.get(first));
      // The newest block stands in, so that the dropped one can be collected at once.
      blocks.set(first++, block);
    }
    if (first > blocks.size() / 2) {
      blocks.subList(0, first).clear();
      first = 0;
    }
  }

  List<Block> blocks() {
    return blocks.subList(first, blocks.size());
  }

  long next(long position, long otherwise) {
    List<Block> held = blocks();
    int at = firstEndingAfter(held, position);
    return at == held.size() ? otherwise : Math.max(position, held.get(at).from());
  }

  static int firstEndingAfter(List<Block> blocks, long position) {
    int low = 0;
    int high = blocks.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (blocks.get(middle).to() > position) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  void release() {
    budget.give(grantedBytes);
    grantedBytes = 0;
  }

  private static long size(Block block) {
    return (long) block.data().length + OVERHEAD_BYTES;
  }
}
