package org.soundtoll.licensing;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A customer of the operator.
 *
 * @param login the RADIUS User-Name, where it is not the id
 * @param autoAcceptCap what may be accepted in a calendar month without asking
 * @param mailAddresses notices go to the first
 */
public record Subscriber(
    String id,
    String name,
    boolean enrolled,
    @Nullable String login,
    @Nullable Money autoAcceptCap,
    List<String> mailAddresses,
    List<Assignment> assignments) {

  /**
   * A fixed IP address or prefix.
   *
   * @param from when it became theirs, or null for always
   * @param until when it stopped being theirs, or null
   */
  public record Assignment(String network, @Nullable Instant from, @Nullable Instant until) {}
}
