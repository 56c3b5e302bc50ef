package org.soundtoll.daemon.capture;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** An AF_PACKET socket and its options, as packet(7) describes them. It never sends. */
final class PacketSocket {
  private static final int AF_PACKET = 17;
  private static final int SOCK_RAW_CLOEXEC = 0x80003;
  private static final short ETH_P_ALL_BIG_ENDIAN = 0x0300;
  private static final int SOL_SOCKET = 1;
  private static final int SO_ERROR = 4;
  private static final int SO_ATTACH_FILTER = 26;
  private static final int SOL_PACKET = 263;
  private static final int PACKET_ADD_MEMBERSHIP = 1;
  private static final int PACKET_RX_RING = 5;
  private static final int PACKET_STATISTICS = 6;
  private static final int PACKET_VERSION = 10;
  private static final int PACKET_RESERVE = 12;
  private static final int PACKET_FANOUT = 18;
  private static final int PACKET_FANOUT_DATA = 22;
  private static final int PACKET_MR_PROMISC = 1;
  private static final int TPACKET_V3 = 2;
  private static final int FANOUT_CBPF = 6 << 16;
  private static final int FANOUT_UNIQUE_ID = 0x2000 << 16;
  private static final int PROT_READ_WRITE = 3;
  private static final int MAP_SHARED = 1;
  private static final int ADDRESS_BYTES = 20;
  private static final short POLLIN = 1;

  private final int descriptor;

  /** It receives nothing before {@link #bind}. */
  PacketSocket() throws Libc.Failure {
    descriptor = (int) Libc.SOCKET.call(AF_PACKET, SOCK_RAW_CLOEXEC, 0);
  }

  /** Makes and maps the ring, with so much room before each packet. */
  MemorySegment mapRing(int blockBytes, int blocks, int headroomBytes) throws Libc.Failure {
    set(PACKET_VERSION, TPACKET_V3);
    set(PACKET_RESERVE, headroomBytes);
    // Version 3 packs packets of any size into a block, so a frame is nominal: here, the block.
    set(PACKET_RX_RING, blockBytes, blocks, blockBytes, blocks, PacketSource.BATCH_MILLIS, 0, 0);
    long bytes = (long) blockBytes * blocks;
    long address = Libc.MMAP.call(0L, bytes, PROT_READ_WRITE, MAP_SHARED, descriptor, 0L);
    return MemorySegment.ofAddress(address).reinterpret(bytes);
  }

  /** Listens to the link, promiscuously, since mirrored frames are addressed to others. */
  void bind(Link link) throws Libc.Failure {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment address = arena.allocate(ADDRESS_BYTES, Integer.BYTES);
      address.set(JAVA_SHORT, 0, (short) AF_PACKET);
      address.set(JAVA_SHORT, 2, ETH_P_ALL_BIG_ENDIAN);
      address.set(JAVA_INT, 4, link.index());
      Libc.BIND.call(descriptor, address, ADDRESS_BYTES);
    }
    set(PACKET_ADD_MEMBERSHIP, link.index(), PACKET_MR_PROMISC, 0, 0);
  }

  void filter(Bpf program) throws Libc.Failure {
    set(SOL_SOCKET, SO_ATTACH_FILTER, program);
  }

  /** Founds a group in which the program picks each packet's socket, and returns its number. */
  int startFanout(Bpf program) throws Libc.Failure {
    set(PACKET_FANOUT, FANOUT_CBPF | FANOUT_UNIQUE_ID);
    set(SOL_PACKET, PACKET_FANOUT_DATA, program);
    return get(SOL_PACKET, PACKET_FANOUT, 1)[0] & 0xffff;
  }

  void joinFanout(int group) throws Libc.Failure {
    set(PACKET_FANOUT, FANOUT_CBPF | group);
  }

  /** Drops since the last call. */
  long takeDrops() throws Libc.Failure {
    return Integer.toUnsignedLong(get(SOL_PACKET, PACKET_STATISTICS, 3)[1]);
  }

  /** Waits until a block is ready, or the time is up. Throws if the link went down. */
  void await(int millis) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment request = arena.allocateFrom(JAVA_INT, descriptor, POLLIN);
      Libc.POLL.call(request, 1L, millis);
      if ((request.get(JAVA_SHORT, 6) & ~POLLIN) != 0) {
        throw new Libc.Failure("poll", get(SOL_SOCKET, SO_ERROR, 1)[0]);
      }
    } catch (Libc.Failure e) {
      if (e.errno != Libc.EINTR) {
        throw e;
      }
    }
  }

  void close() {
    Libc.CLOSE.release(descriptor);
  }

  private void set(int option, int... words) throws Libc.Failure {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment value = arena.allocateFrom(JAVA_INT, words);
      Libc.SETSOCKOPT.call(descriptor, SOL_PACKET, option, value, (int) value.byteSize());
    }
  }

  private void set(int level, int option, Bpf program) throws Libc.Failure {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment value = program.toNative(arena);
      Libc.SETSOCKOPT.call(descriptor, level, option, value, (int) value.byteSize());
    }
  }

  private int[] get(int level, int option, int words) throws Libc.Failure {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment value = arena.allocate(JAVA_INT, words);
      MemorySegment length = arena.allocateFrom(JAVA_INT, (int) value.byteSize());
      Libc.GETSOCKOPT.call(descriptor, level, option, value, length);
      return value.toArray(JAVA_INT);
    }
  }
}
