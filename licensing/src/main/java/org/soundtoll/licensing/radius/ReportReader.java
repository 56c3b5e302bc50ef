package org.soundtoll.licensing.radius;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.soundtoll.licensing.radius.SessionReport.Change;
import org.soundtoll.licensing.radius.SessionReport.Grant;
import org.soundtoll.licensing.radius.SessionReport.Status;

/** Gives the attributes of an Accounting-Request their meaning. */
final class ReportReader {
  private static final int USER_NAME = 1;
  private static final int NAS_IP_ADDRESS = 4;
  private static final int FRAMED_IP_ADDRESS = 8;
  private static final int VENDOR_SPECIFIC = 26;
  private static final int NAS_IDENTIFIER = 32;
  private static final int STATUS_TYPE = 40;
  private static final int DELAY_TIME = 41;
  private static final int SESSION_ID = 44;
  private static final int SESSION_TIME = 46;
  private static final int EVENT_TIMESTAMP = 55;
  private static final int NAS_IPV6_ADDRESS = 95;
  private static final int FRAMED_IPV6_PREFIX = 97;
  private static final int DELEGATED_IPV6_PREFIX = 123;
  private static final int FRAMED_IPV6_ADDRESS = 168;
  private static final int EXTENDED_1 = 241;

  // RFC 8045: the extended type, and the fields inside it.
  private static final int IP_PORT_RANGE = 6;
  private static final int RANGE_PROTOCOL = 1;
  private static final int RANGE_ALLOC = 8;
  private static final BlockFields RANGE = new BlockFields(0, 3, 9, 10);
  private static final long TCP = 6;
  private static final long DEALLOCATION = 2;

  /** Huawei's and H3C's attributes for a subscriber's one block. */
  private static final List<BlockFields> VENDORS =
      List.of(new BlockFields(2011, 161, 162, 163), new BlockFields(25506, 32, 33, 34));

  private record BlockFields(int vendor, int address, int firstPort, int lastPort) {}

  private ReportReader() {}

  /** Empty for a status that says nothing of addresses, such as a tunnel's. */
  static Optional<SessionReport> read(Attributes packet, InetAddress sender, Instant arrival) {
    Status status =
        switch (required(packet.integer(STATUS_TYPE), "Acct-Status-Type").intValue()) {
          case 1 -> Status.START;
          case 2 -> Status.STOP;
          case 3 -> Status.INTERIM;
          case 7, 8 -> Status.RESET;
          default -> null;
        };
    if (status == null) {
      return Optional.empty();
    }
    // A stamp from the future is a wrong clock's.
    Instant time =
        packet
            .integer(EVENT_TIMESTAMP)
            .map(Instant::ofEpochSecond)
            .filter(stamp -> !stamp.isAfter(arrival))
            .orElse(arrival.minusSeconds(packet.integer(DELAY_TIME).orElse(0L)));
    String nas =
        packet
            .address(NAS_IP_ADDRESS, 4)
            .or(() -> packet.address(NAS_IPV6_ADDRESS, 16))
            .map(InetAddress::getHostAddress)
            .or(() -> packet.text(NAS_IDENTIFIER))
            .orElse(sender.getHostAddress());
    return Optional.of(
        new SessionReport(
            status,
            nas,
            status == Status.RESET ? "" : required(packet.text(SESSION_ID), "Acct-Session-Id"),
            packet.text(USER_NAME).orElse(""),
            time,
            packet.integer(SESSION_TIME).map(time::minusSeconds).orElse(null),
            grants(packet)));
  }

  private static List<Grant> grants(Attributes packet) {
    Optional<InetAddress> framed =
        packet.address(FRAMED_IP_ADDRESS, 4).filter(ReportReader::isHost);
    List<Grant> grants = portBlocks(packet, framed);
    // With a block of the framed address itself, the rest of its ports are other people's.
    framed
        .filter(address -> grants.stream().noneMatch(block -> block.address().equals(address)))
        .ifPresent(address -> grants.add(whole(address, 32)));
    for (byte[] value : packet.all(FRAMED_IPV6_ADDRESS)) {
      addIpv6(grants, value, 128);
    }
    for (int type : List.of(FRAMED_IPV6_PREFIX, DELEGATED_IPV6_PREFIX)) {
      for (byte[] value : packet.all(type)) {
        if (value.length < 2 || value.length > 18 || (value[1] & 0xff) > 8 * (value.length - 2)) {
          throw new IllegalArgumentException("an IPv6 prefix does not fit its length");
        }
        addIpv6(grants, Arrays.copyOfRange(value, 2, 18), value[1] & 0xff);
      }
    }
    return grants;
  }

  private static void addIpv6(List<Grant> grants, byte[] value, int length) {
    if (Attributes.address(value, 16) instanceof Inet6Address address
        && isHost(address)
        && length > 0) {
      grants.add(whole(address, length));
    }
  }

  private static List<Grant> portBlocks(Attributes packet, Optional<InetAddress> framed) {
    List<Grant> blocks = new ArrayList<>();
    for (byte[] value : packet.all(EXTENDED_1)) {
      if (value.length > 0 && value[0] == IP_PORT_RANGE) {
        for (Attributes range : Attributes.split(value, 1).groups()) {
          Change change =
              range
                  .integer(RANGE_ALLOC)
                  .map(alloc -> alloc == DEALLOCATION ? Change.RELEASED : Change.ALLOCATED)
                  .orElse(Change.HELD);
          if (range.integer(RANGE_PROTOCOL).orElse(TCP) == TCP) {
            block(range, RANGE, framed, change).ifPresent(blocks::add);
          }
        }
      }
    }
    for (BlockFields fields : VENDORS) {
      Attributes vendor = new Attributes();
      for (byte[] value : packet.all(VENDOR_SPECIFIC)) {
        if (value.length > 4 && ByteBuffer.wrap(value).getInt() == fields.vendor()) {
          vendor.addAll(Attributes.split(value, 4));
        }
      }
      block(vendor, fields, Optional.empty(), Change.HELD).ifPresent(blocks::add);
    }
    return blocks;
  }

  private static Optional<Grant> block(
      Attributes group, BlockFields fields, Optional<InetAddress> otherwise, Change change) {
    long first = group.integer(fields.firstPort()).orElse(-1L);
    long last = group.integer(fields.lastPort()).orElse(0L);
    if (first < 0 || last == 0) {
      return Optional.empty();
    }
    if (first > last || last > Grant.LAST_PORT) {
      throw new IllegalArgumentException("a port block runs from " + first + " to " + last);
    }
    return group
        .address(fields.address(), 4)
        .or(() -> otherwise)
        .filter(ReportReader::isHost)
        .map(address -> new Grant(address, 32, (int) first, (int) last, change));
  }

  /** Zero stands for none, and the two highest for "you choose". */
  private static boolean isHost(InetAddress address) {
    return !address.isAnyLocalAddress() && address.getAddress()[0] != (byte) 0xff;
  }

  private static Grant whole(InetAddress address, int prefixLength) {
    return new Grant(address, prefixLength, 0, Grant.LAST_PORT, Change.HELD);
  }

  private static <T> T required(Optional<T> value, String name) {
    return value.orElseThrow(() -> new IllegalArgumentException("there is no " + name));
  }
}
