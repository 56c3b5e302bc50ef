package org.soundtoll.protocol.stream;

import java.net.InetSocketAddress;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Account;
import org.soundtoll.protocol.join.Joiner;

/** A flow, as its parser sees it. */
public interface Conversation extends Account {
  /** The place where objects from this side become transfers, which end with the verdict. */
  Site site(Side sender, Carrier carrier, Verdict verdict);

  Joiner joiner();

  InetSocketAddress address(Side side);

  /** A hash of the two addresses and the VLANs and tunnels around them. */
  long hostPair();

  /**
   * Parses what other flows between the same hosts are holding back, since it may explain this one:
   * an FTP control connection, say, that waits for a packet which the mirror lost.
   */
  void hurryNeighbours();

  /** Names a host for the key of a joined object: its address, and the network that it is in. */
  String receiver(Side side);

  /** Whether the mirror shows this side's packets at all. */
  boolean sees(Side side);

  /** Drops this many bytes, after those of the current call, without reassembling them. */
  void skip(Side sender, long bytes);

  /** Runs the action once the flow has been quiet for a few seconds, or ends. */
  void whenQuiet(Runnable action);

  /** Closes the current parser, and gives the rest of the flow to this one. */
  void handOver(FlowParser next);

  /** Closes the current parser, since the rest of the flow is some other protocol. */
  void recogniseAgain();

  /** Closes the current parser, and leaves the rest of the flow alone. */
  void encrypted();
}
