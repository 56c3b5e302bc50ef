package org.soundtoll.protocol.synthetic;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.soundtoll.protocol.core.Hashes;
import org.soundtoll.protocol.packet.Segment;

/**
 * Makes the Ethernet frames of one TCP connection, over IPv4 or IPv6, with true checksums and
 * acknowledgements. To interleave connections, call them in turn with a little data each.
 *
 * {@snippet :
 * TcpConversation tcp = new TcpConversation("10.0.0.2", 40000, "10.0.0.1", 80, pcap).open();
 * tcp.client().send("GET / HTTP/1.0\r\n\r\n");
 * tcp.server().send("HTTP/1.0 200 OK\r\n\r\n").send(body);
 * tcp.close();
 * }
 */
public final class TcpConversation {
  private static final int PSH = 0x08;
  private static final int ETHERNET_BYTES = 14;
  private static final int TCP_BYTES = 20;
  private static final byte TCP = 6;
  private static final byte[] EMPTY = {};

  private final End client;
  private final End server;
  private final Consumer<byte[]> frames;
  private int segmentBytes = 1440;

  public TcpConversation(
      InetSocketAddress client, InetSocketAddress server, Consumer<byte[]> frames) {
    this.client = new End(client);
    this.server = new End(server);
    this.frames = frames;
  }

  /** The addresses are literals, both of one family. */
  public TcpConversation(
      String client, int clientPort, String server, int serverPort, Consumer<byte[]> frames) {
    this(
        new InetSocketAddress(InetAddress.ofLiteral(client), clientPort),
        new InetSocketAddress(InetAddress.ofLiteral(server), serverPort),
        frames);
  }

  public End client() {
    return client;
  }

  public End server() {
    return server;
  }

  /** Sets the most payload that a segment carries from now on. */
  public TcpConversation segmentBytes(int bytes) {
    segmentBytes = bytes;
    return this;
  }

  /** The three-way handshake. */
  public TcpConversation open() {
    client.segment(Segment.SYN, EMPTY, 0, 0);
    server.segment(Segment.SYN | Segment.ACK, EMPTY, 0, 0);
    client.acknowledge();
    return this;
  }

  /** An orderly close, begun by the server. */
  public void close() {
    server.finish();
    client.finish();
    server.acknowledge();
  }

  /** One end of the connection. */
  public final class End {
    private final byte[] address;
    private final int port;
    private int sequence;
    private int unacknowledgedSegments;
    private short packetId;

    private End(InetSocketAddress end) {
      address = end.getAddress().getAddress();
      port = end.getPort();
      sequence = (int) Hashes.mix(end.getAddress().hashCode(), port);
    }

    /** Sets the next sequence number. */
    public End sequence(int next) {
      sequence = next;
      return this;
    }

    /** Sends each character as one byte. */
    public End send(String text) {
      return send(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    public End send(byte[] bytes) {
      return send(bytes, 0, bytes.length);
    }

    /** Sends in segments, of which the other end acknowledges every second one. */
    public End send(byte[] bytes, int offset, int length) {
      for (int sent = 0; sent < length; sent += segmentBytes) {
        segment(Segment.ACK | PSH, bytes, offset + sent, Math.min(segmentBytes, length - sent));
        if (unacknowledgedSegments >= 2) {
          peer().acknowledge();
        }
      }
      return this;
    }

    public void acknowledge() {
      segment(Segment.ACK, EMPTY, 0, 0);
    }

    public void finish() {
      segment(Segment.FIN | Segment.ACK, EMPTY, 0, 0);
    }

    public void reset() {
      segment(Segment.RST, EMPTY, 0, 0);
    }

    /** Sends exactly one segment, with flags from {@link Segment}. */
    public void segment(int flags, byte[] bytes, int offset, int length) {
      End peer = peer();
      boolean ipv4 = address.length == 4;
      int tcpStart = ETHERNET_BYTES + (ipv4 ? 20 : 40);
      int tcpLength = TCP_BYTES + length;
      ByteBuffer frame = ByteBuffer.allocate(tcpStart + tcpLength);
      frame.putShort((short) 0x0200).put(peer.address, address.length - 4, 4);
      frame.putShort((short) 0x0200).put(address, address.length - 4, 4);
      if (ipv4) {
        frame.putShort((short) 0x0800).putShort((short) 0x4500).putShort((short) (20 + tcpLength));
        frame.putShort(packetId++).putShort((short) 0x4000).put((byte) 64).put(TCP);
        frame.putShort((short) 0).put(address).put(peer.address);
        frame.putShort(ETHERNET_BYTES + 10, checksum(frame, ETHERNET_BYTES, tcpStart, 0));
      } else {
        frame.putShort((short) 0x86dd).putInt(0x6000_0000).putShort((short) tcpLength);
        frame.put(TCP).put((byte) 64).put(address).put(peer.address);
      }
      boolean acknowledges = (flags & Segment.ACK) != 0;
      frame.putShort((short) port).putShort((short) peer.port).putInt(sequence);
      frame.putInt(acknowledges ? peer.sequence : 0).putShort((short) (0x5000 | flags));
      frame.putShort((short) 0xffff).putInt(0).put(bytes, offset, length);
      // The addresses of the pseudo-header stand right before the TCP header in both families.
      int addresses = tcpStart - 2 * address.length;
      frame.putShort(tcpStart + 16, checksum(frame, addresses, frame.limit(), TCP + tcpLength));
      sequence += length + Integer.bitCount(flags & (Segment.SYN | Segment.FIN));
      unacknowledgedSegments += length > 0 ? 1 : 0;
      peer.unacknowledgedSegments = acknowledges ? 0 : peer.unacknowledgedSegments;
      frames.accept(frame.array());
    }

    private End peer() {
      return this == client ? server : client;
    }
  }

  private static short checksum(ByteBuffer frame, int from, int to, long initial) {
    long sum = initial;
    int at = from;
    for (; at + 4 <= to; at += 4) {
      sum += Integer.toUnsignedLong(frame.getInt(at));
    }
    for (int shift = 24; at < to; at++, shift -= 8) {
      sum += (frame.get(at) & 0xffL) << shift;
    }
    while (sum >> 16 != 0) {
      sum = (sum & 0xffff) + (sum >> 16);
    }
    return (short) ~sum;
  }
}
