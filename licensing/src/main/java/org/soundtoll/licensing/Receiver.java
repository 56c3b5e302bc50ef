package org.soundtoll.licensing;

/** Whom a transfer went to, as the wire names them. */
public sealed interface Receiver {
  /** As events print it. */
  String address();

  /** An envelope recipient of a mail. */
  record Mailbox(String address) implements Receiver {}

  /**
   * The receiving end of a flow.
   *
   * @param address an IPv4 or IPv6 literal
   * @param port tells apart the subscribers behind carrier NAT
   */
  record Host(String address, int port) implements Receiver {}
}
