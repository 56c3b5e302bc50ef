package org.soundtoll.protocol;

import java.time.Duration;

/**
 * The limits of the wire stage, under the configuration key {@code wire}. Totals are for the whole
 * engine, and each event loop gets an equal share. docs/protocols.md says what happens at each.
 *
 * @param loops event loops in replay; 0 takes one for every two cores, at most 8
 * @param separateVlans false for a mirror that tags the two directions of a flow differently
 * @param trustOneDirection whether bytes count as delivered when no acknowledgement confirms them
 * @param maxFlows flows in the table
 * @param maxParserBytes pipelines, unfinished lines and inflaters of all flows
 * @param maxReassemblyBytes segments that wait for earlier ones, in all flows
 * @param maxFlowReassemblyBytes the same, in one direction of one flow
 * @param maxFragmentBytes IP fragments that wait for the rest of their packet
 * @param maxEncapsulationDepth tags, labels and tunnels around one packet
 * @param maxHeaderBytes the header section of one HTTP message or MIME part
 * @param maxPendingRequests unanswered requests, open streams or recipients in one flow
 * @param maxMimeDepth multiparts and messages inside each other
 * @param maxArchiveDepth archives inside each other
 * @param maxParts parts and archive members of one message
 * @param maxExpansionRatio decompressed bytes for each byte on the wire, over all layers
 * @param maxDecompressorBytes windows of all Brotli and Zstandard decoders
 * @param maxJoinedObjects objects being joined from ranges, pieces or segments
 * @param maxJoinBytes their bytes that wait for earlier ones
 * @param maxObjectJoinBytes the same, for one object
 * @param maxPendingRanges separate runs that wait in one object
 * @param maxPendingReports ended transfers that wait for {@link TransferSink#report}
 * @param idleTimeout silence that ends a flow
 * @param joinTimeout silence that ends an unfinished joined object
 * @param streamCut how long an endless stream runs before a new transfer is due
 */
public record WireOptions(
    int loops,
    boolean separateVlans,
    boolean trustOneDirection,
    int maxFlows,
    long maxParserBytes,
    long maxReassemblyBytes,
    long maxFlowReassemblyBytes,
    long maxFragmentBytes,
    int maxEncapsulationDepth,
    int maxHeaderBytes,
    int maxPendingRequests,
    int maxMimeDepth,
    int maxArchiveDepth,
    int maxParts,
    int maxExpansionRatio,
    long maxDecompressorBytes,
    int maxJoinedObjects,
    long maxJoinBytes,
    long maxObjectJoinBytes,
    int maxPendingRanges,
    int maxPendingReports,
    Duration idleTimeout,
    Duration joinTimeout,
    Duration streamCut) {
  private static final int MIB = 1 << 20;
  private static final int ROOMY_HEAP_MIB = 1024;
  private static final int MAX_LOOPS = 64;

  public WireOptions {
    if (loops < 0 || loops > MAX_LOOPS) {
      throw new IllegalArgumentException("loops must be from 0 to " + MAX_LOOPS + ", not " + loops);
    }
    positive("max_flows", maxFlows);
    positive("max_parser_bytes", maxParserBytes);
    positive("max_reassembly_bytes", maxReassemblyBytes);
    positive("max_flow_reassembly_bytes", maxFlowReassemblyBytes);
    positive("max_fragment_bytes", maxFragmentBytes);
    positive("max_encapsulation_depth", maxEncapsulationDepth);
    positive("max_header_bytes", maxHeaderBytes);
    positive("max_pending_requests", maxPendingRequests);
    positive("max_mime_depth", maxMimeDepth);
    positive("max_archive_depth", maxArchiveDepth);
    positive("max_parts", maxParts);
    positive("max_expansion_ratio", maxExpansionRatio);
    positive("max_decompressor_bytes", maxDecompressorBytes);
    positive("max_joined_objects", maxJoinedObjects);
    positive("max_join_bytes", maxJoinBytes);
    positive("max_object_join_bytes", maxObjectJoinBytes);
    positive("max_pending_ranges", maxPendingRanges);
    positive("max_pending_reports", maxPendingReports);
    secondToYear("idle_timeout", idleTimeout);
    secondToYear("join_timeout", joinTimeout);
    secondToYear("stream_cut", streamCut);
  }

  /** In a heap below 1 GiB the totals shrink in proportion, so that no flood can fill it. */
  public static WireOptions defaults() {
    long heapMebibytes = Math.min(Runtime.getRuntime().maxMemory() / MIB, ROOMY_HEAP_MIB);
    long unit = MIB * heapMebibytes / ROOMY_HEAP_MIB;
    return new WireOptions(
        /* loops= */ 0,
        /* separateVlans= */ true,
        /* trustOneDirection= */ true,
        /* maxFlows= */ (int) (500_000 * heapMebibytes / ROOMY_HEAP_MIB),
        /* maxParserBytes= */ 128 * unit,
        /* maxReassemblyBytes= */ 64 * unit,
        /* maxFlowReassemblyBytes= */ 16 * MIB,
        /* maxFragmentBytes= */ 16 * unit,
        /* maxEncapsulationDepth= */ 16,
        /* maxHeaderBytes= */ MIB,
        /* maxPendingRequests= */ 2048,
        /* maxMimeDepth= */ 32,
        /* maxArchiveDepth= */ 3,
        /* maxParts= */ 10_000,
        /* maxExpansionRatio= */ 200,
        /* maxDecompressorBytes= */ 128 * unit,
        /* maxJoinedObjects= */ 20_000,
        /* maxJoinBytes= */ 128 * unit,
        /* maxObjectJoinBytes= */ 96 * MIB,
        /* maxPendingRanges= */ 8192,
        /* maxPendingReports= */ 16_384,
        /* idleTimeout= */ Duration.ofMinutes(5),
        /* joinTimeout= */ Duration.ofMinutes(5),
        /* streamCut= */ Duration.ofMinutes(15));
  }

  private static void positive(String key, long value) {
    if (value <= 0) {
      throw new IllegalArgumentException(key + " must be above 0, not " + value);
    }
  }

  private static void secondToYear(String key, Duration value) {
    if (value.toSeconds() < 1 || value.toDays() > 365) {
      throw new IllegalArgumentException(key + " must be from 1s to 365d");
    }
  }
}
