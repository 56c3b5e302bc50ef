package org.soundtoll.daemon.capture;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.PacketInput;

/**
 * An interface as Linux describes it now. The JDK lists only those with an address, and a mirror
 * port has none.
 */
record Link(String name, int index, int hardware, int flags) {
  /** Whether this is a system whose constants and structures the ring is written for. */
  static final boolean SUPPORTED =
      "Linux".equals(System.getProperty("os.name"))
          && Set.of("amd64", "aarch64").contains(System.getProperty("os.arch"));

  private static final int AF_UNIX = 1;
  private static final int SOCK_DGRAM_CLOEXEC = 0x80002;
  private static final long SIOCGIFFLAGS = 0x8913;
  private static final long SIOCGIFHWADDR = 0x8927;
  private static final long SIOCGIFINDEX = 0x8933;
  private static final int NAME_BYTES = 16;
  private static final int REQUEST_BYTES = 40;
  private static final int IFF_UP = 1;
  private static final int IFF_RUNNING = 0x40;
  private static final int ARPHRD_ETHER = 1;
  private static final int ARPHRD_LOOPBACK = 772;
  private static final int ARPHRD_NONE = 0xfffe;
  private static final int LINKTYPE_RAW = 101;

  /** Null if there is no such interface. */
  static @Nullable Link find(String name) {
    if (name.getBytes(StandardCharsets.UTF_8).length >= NAME_BYTES) {
      return null;
    }
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment request = arena.allocate(REQUEST_BYTES, Long.BYTES);
      request.setString(0, name);
      int socket = (int) Libc.SOCKET.call(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
      try {
        Libc.IOCTL.call(socket, SIOCGIFINDEX, request);
        int index = request.get(JAVA_INT, NAME_BYTES);
        Libc.IOCTL.call(socket, SIOCGIFHWADDR, request);
        int hardware = request.get(JAVA_CHAR, NAME_BYTES);
        Libc.IOCTL.call(socket, SIOCGIFFLAGS, request);
        return new Link(name, index, hardware, request.get(JAVA_CHAR, NAME_BYTES));
      } finally {
        Libc.CLOSE.release(socket);
      }
    } catch (Libc.Failure e) {
      return null;
    }
  }

  boolean isUp() {
    return (flags & IFF_UP) != 0;
  }

  boolean hasCarrier() {
    return (flags & IFF_RUNNING) != 0;
  }

  boolean isLoopback() {
    return hardware == ARPHRD_LOOPBACK;
  }

  /** The link type of its packets in a ring, or -1 if only libpcap knows their form. */
  int linkType() {
    return switch (hardware) {
      case ARPHRD_ETHER, ARPHRD_LOOPBACK -> PacketInput.ETHERNET;
      case ARPHRD_NONE -> LINKTYPE_RAW;
      default -> -1;
    };
  }
}
