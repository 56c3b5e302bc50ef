package org.soundtoll.config;

/**
 * The limits of the stage between the wire and the search.
 *
 * @param maxTransfers audio transfers that are under way at once; further ones are not heard
 * @param maxQueueBytes bytes that wait for a decoder; then a replay waits, and live capture skips
 * @param maxHeldBytes coded audio that all transfers keep in order to look back, with the MP4 files
 *     whose index comes last
 */
public record AudioOptions(int maxTransfers, long maxQueueBytes, long maxHeldBytes) {
  private static final int MIB = 1 << 20;

  public AudioOptions {
    if (maxTransfers < 1) {
      throw new IllegalArgumentException("max_transfers must be above 0");
    }
    if (maxQueueBytes < MIB || maxQueueBytes > 1024 * MIB) {
      throw new IllegalArgumentException("max_queue_bytes must be from 1 MiB to 1 GiB");
    }
    if (maxHeldBytes < MIB) {
      throw new IllegalArgumentException("max_held_bytes must be at least 1 MiB");
    }
  }

  public static AudioOptions defaults() {
    return new AudioOptions(2048, 64 * MIB, 768 * MIB);
  }
}
