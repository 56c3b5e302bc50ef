package org.soundtoll.protocol;

import java.time.Instant;
import java.util.List;

/**
 * How a transfer ended.
 *
 * @param time capture time
 * @param whole every byte of the object was seen
 * @param unacknowledgedBytes how many of the last bytes passed the mirror but, as far as it can
 *     tell, never reached the receiver; zero when acknowledgements are not visible
 * @param accepted false when the receiving server refused the object, or a mail server was not seen
 *     to accept it
 * @param recipients for SMTP the envelope recipients that the server accepted, otherwise empty
 */
public record TransferEnd(
    Instant time,
    boolean whole,
    long unacknowledgedBytes,
    boolean accepted,
    List<String> recipients) {
  public TransferEnd {
    recipients = List.copyOf(recipients);
  }
}
