package org.soundtoll.cluster.sensor;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.RandomAccess;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Transcript;

/** Keeps a transfer's snippets while it is heard, in case they must be searched for again. */
public final class Tape implements AutoCloseable {
  /** Six hours, as they are heard while the cluster is away. */
  private static final int MAX_SNIPPETS = 8192;

  private final MemoryBudget budget;
  private final List<byte[]> packed = new ArrayList<>();
  private boolean whole = true;

  public Tape(MemoryBudget budget) {
    this.budget = budget;
  }

  public void add(byte[] snippet) {
    whole = whole && packed.size() < MAX_SNIPPETS && budget.tryTake(PackedSnippet.BYTES);
    if (whole) {
      packed.add(snippet);
    }
  }

  public boolean isWhole() {
    return whole;
  }

  /** Of a recording that has ended. Its snippets stay packed until each is read. */
  public Transcript transcript(Recording recording) {
    List<byte[]> inOrder =
        packed.stream().sorted(Comparator.comparingLong(PackedSnippet::start)).toList();
    return new Transcript(
        new Unpacking(inOrder),
        recording.length(),
        recording.heardSamples(),
        recording.undelivered());
  }

  @Override
  public void close() {
    budget.give((long) packed.size() * PackedSnippet.BYTES);
  }

  private static final class Unpacking extends AbstractList<Snippet> implements RandomAccess {
    private final List<byte[]> packed;

    Unpacking(List<byte[]> packed) {
      this.packed = packed;
    }

    @Override
    public Snippet get(int index) {
      return PackedSnippet.unpack(packed.get(index));
    }

    @Override
    public int size() {
      return packed.size();
    }
  }
}
