package org.soundtoll.licensing.transport;

import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/**
 * How the sending of one message went.
 *
 * @param cause for the operator and the log, so it names no receiver and no secret
 * @param retryAfter the least wait that the other side asked for
 */
public record Attempt(Result result, String cause, Duration retryAfter) {
  public static final Attempt SENT = new Attempt(Result.SENT, "");

  /** What follows from an attempt. */
  public enum Result {
    SENT,
    /** This message is to be tried again, and others may pass. */
    DEFERRED,
    /** Nothing will pass for a while. */
    UNREACHABLE,
    /** This message will never pass as it is. */
    REFUSED
  }

  public Attempt(Result result, String cause) {
    this(result, cause, Duration.ZERO);
  }

  /** Libraries wrap the words that matter several times. */
  static Attempt unreachable(String peer, Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String cause =
        switch (root) {
          case UnknownHostException _, UnresolvedAddressException _ -> "no such host";
          case ClosedChannelException _ -> "cannot connect";
          case TimeoutException _ -> "no answer in time";
          default -> root.getMessage() == null ? root.toString() : root.getMessage();
        };
    String line = cause.replaceAll("[\\s\\p{Cc}]+", " ").strip();
    return new Attempt(
        Result.UNREACHABLE, peer + ": " + line.substring(0, Math.min(line.length(), 200)));
  }
}
