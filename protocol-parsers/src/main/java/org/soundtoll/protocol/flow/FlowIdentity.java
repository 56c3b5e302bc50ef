package org.soundtoll.protocol.flow;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import org.soundtoll.protocol.core.Hashes;

/** How events name a flow. It is worked out only for flows that carry a transfer. */
record FlowIdentity(
    InetSocketAddress endA, InetSocketAddress endB, long flowId, String communityId) {
  private static final byte TCP = 6;
  private static final int JSON_SAFE_BITS = 53;

  static FlowIdentity of(Flow flow) {
    InetSocketAddress endA = address(flow.highA, flow.lowA, flow.portA);
    InetSocketAddress endB = address(flow.highB, flow.lowB, flow.portB);
    long ends =
        Hashes.mix(Hashes.mix(flow.highA, flow.lowA), flow.portA)
            + Hashes.mix(Hashes.mix(flow.highB, flow.lowB), flow.portB);
    long id = Hashes.mix(Hashes.mix(ends, flow.scope), flow.startNanos);
    return new FlowIdentity(endA, endB, id >>> Long.SIZE - JSON_SAFE_BITS, communityId(endA, endB));
  }

  InetSocketAddress sender(int direction) {
    return direction == 0 ? endA : endB;
  }

  /** Version 1 with seed 0: the SHA-1 of seed, addresses, protocol, padding and ports. */
  private static String communityId(InetSocketAddress endA, InetSocketAddress endB) {
    int order = Arrays.compareUnsigned(bytes(endA), bytes(endB));
    boolean inOrder = order < 0 || order == 0 && endA.getPort() < endB.getPort();
    InetSocketAddress low = inOrder ? endA : endB;
    InetSocketAddress high = inOrder ? endB : endA;
    ByteBuffer tuple = ByteBuffer.allocate(40).putShort((short) 0);
    tuple.put(bytes(low)).put(bytes(high)).put(TCP).put((byte) 0);
    tuple.putChar((char) low.getPort()).putChar((char) high.getPort());
    try {
      MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
      sha1.update(tuple.flip());
      return "1:".concat(Base64.getEncoder().encodeToString(sha1.digest()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-1", e);
    }
  }

  private static byte[] bytes(InetSocketAddress end) {
    return end.getAddress().getAddress();
  }

  private static InetSocketAddress address(long high, long low, int port) {
    try {
      // The JDK turns an IPv4-mapped address back into an IPv4 one.
      byte[] bytes = ByteBuffer.allocate(16).putLong(high).putLong(low).array();
      return new InetSocketAddress(InetAddress.getByAddress(bytes), port);
    } catch (UnknownHostException e) {
      throw new IllegalStateException("16 bytes are an address", e);
    }
  }
}
