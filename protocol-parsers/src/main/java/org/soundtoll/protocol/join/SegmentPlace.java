package org.soundtoll.protocol.join;

/**
 * Where an HLS segment belongs.
 *
 * @param stream the same for all segments that are to be joined
 * @param number its place in the sequence, or {@link #INITIALISATION}
 * @param first no segment comes before it
 * @param last no segment comes after it
 * @param fragmented the stream is MP4, and begins with an initialisation segment
 */
public record SegmentPlace(
    ObjectKey stream, long number, boolean first, boolean last, boolean fragmented) {
  public static final long INITIALISATION = -1;
}
