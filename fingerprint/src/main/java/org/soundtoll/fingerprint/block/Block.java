package org.soundtoll.fingerprint.block;

/**
 * The smallest piece of coded audio, with its place in time, known without decoding it.
 *
 * @param start its first sample, at the stream's rate, from the stream's origin
 * @param slack the doubt so far about the length of gaps, in samples at 44.1 kHz
 * @param missing the gaps before it
 */
public record Block(
    CodedStream stream, long start, int samples, byte[] data, long slack, Missing missing) {
  /** Its start on the recording's 44.1 kHz timeline. */
  public long from() {
    return stream.timeOf(start);
  }

  public long to() {
    return stream.timeOf(start + samples);
  }

  /** Whether nothing is missing between the two, so that a decoder can run straight on. */
  public boolean follows(Block earlier) {
    return stream == earlier.stream
        && start == earlier.start + earlier.samples
        && slack == earlier.slack;
  }
}
