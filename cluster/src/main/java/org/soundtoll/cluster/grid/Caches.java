package org.soundtoll.cluster.grid;

import java.util.List;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.CacheWriteSynchronizationMode;
import org.apache.ignite.cache.PartitionLossPolicy;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.configuration.CacheConfiguration;

/**
 * The catalogue in Ignite. The caches form one group, so a partition of each moves as one, and the
 * group's name carries the version of the format. Every key is text.
 */
public final class Caches {
  /** From a track's id to the bytes of its {@code TrackRecord}. */
  public static final String RECORDS = "records";

  /** From a track's id to its {@link Stamp}. */
  public static final String STAMPS = "stamps";

  /** From {@link #GENERATION} to a number that rises with each commit. */
  public static final String COUNTERS = "counters";

  public static final String GENERATION = "generation";
  public static final List<String> ALL = List.of(RECORDS, STAMPS, COUNTERS);
  public static final int PARTITIONS = 1024;

  static final String DISK_REGION = "catalog";

  private static final RendezvousAffinityFunction AFFINITY = affinity();

  private Caches() {}

  public static int partitionOf(String trackId) {
    return AFFINITY.partition(trackId);
  }

  private static RendezvousAffinityFunction affinity() {
    return new RendezvousAffinityFunction(false, PARTITIONS);
  }

  static CacheConfiguration<?, ?>[] configurations() {
    return ALL.stream().map(Caches::configuration).toArray(CacheConfiguration<?, ?>[]::new);
  }

  private static CacheConfiguration<?, ?> configuration(String name) {
    return new CacheConfiguration<>(name)
        .setGroupName("catalog-v1")
        .setDataRegionName(DISK_REGION)
        .setAffinity(affinity())
        .setBackups(1)
        .setAtomicityMode(CacheAtomicityMode.TRANSACTIONAL)
        .setWriteSynchronizationMode(CacheWriteSynchronizationMode.FULL_SYNC)
        .setPartitionLossPolicy(PartitionLossPolicy.READ_WRITE_SAFE)
        .setEagerTtl(false)
        .setTopologyValidator(new Quorum());
  }
}
