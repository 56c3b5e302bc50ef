package org.soundtoll.search.index;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Hamming#scalarDistance}. Loaded only when its module is present. */
final class VectorHamming {
  private static final VectorSpecies<Long> LANES =
      LongVector.SPECIES_PREFERRED.length() > 8
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;

  private VectorHamming() {}

  static int distance(long[] query, int from, int to, MemorySegment memory, long offset) {
    LongVector sum = LongVector.zero(LANES);
    for (int word = from; word < to; word += LANES.length()) {
      LongVector stored =
          LongVector.fromMemorySegment(LANES, memory, offset + 8L * word, ByteOrder.LITTLE_ENDIAN);
      LongVector differing =
          LongVector.fromArray(LANES, query, word).lanewise(VectorOperators.XOR, stored);
      sum = sum.add(differing.lanewise(VectorOperators.BIT_COUNT));
    }
    return (int) sum.reduceLanes(VectorOperators.ADD);
  }
}
