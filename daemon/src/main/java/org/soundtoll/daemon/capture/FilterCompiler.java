package org.soundtoll.daemon.capture;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.List;

/** Has libpcap compile a filter for the ring. pcap4j does not give out what it compiles. */
final class FilterCompiler {
  private static final List<String> LIBRARY_NAMES =
      List.of("libpcap.so.1", "libpcap.so.0.8", "libpcap.so");
  private static final int ERROR_BYTES = 256;
  private static final int NETMASK_UNKNOWN = -1;

  private final SymbolLookup library;

  private FilterCompiler(SymbolLookup library) {
    this.library = library;
  }

  static Bpf compile(String device, String filter) throws CaptureException {
    for (String name : LIBRARY_NAMES) {
      SymbolLookup library;
      try {
        library = SymbolLookup.libraryLookup(name, Arena.global());
      } catch (IllegalArgumentException notThere) {
        continue;
      }
      try (Arena arena = Arena.ofConfined()) {
        return new FilterCompiler(library).compile(arena, device, filter);
      }
    }
    throw CaptureException.noLibpcap(device, "capture.filter");
  }

  /** Only for a live handle does libpcap write code that finds the VLAN tag a card took off. */
  private Bpf compile(Arena arena, String device, String filter) throws CaptureException {
    MemorySegment error = arena.allocate(ERROR_BYTES);
    MemorySegment handle =
        (MemorySegment)
            call(
                "pcap_open_live",
                FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS),
                arena.allocateFrom(device),
                PcapSource.SNAP_BYTES,
                /* promiscuous= */ 0,
                PacketSource.BATCH_MILLIS,
                error);
    if (handle.address() == 0) {
      throw new CaptureException(device, error.getString(0));
    }
    try {
      MemorySegment program = arena.allocate(2 * Long.BYTES, Long.BYTES);
      Object status =
          call(
              "pcap_compile",
              FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, ADDRESS, JAVA_INT, JAVA_INT),
              handle,
              program,
              arena.allocateFrom(filter),
              /* optimise= */ 1,
              NETMASK_UNKNOWN);
      if (!status.equals(0)) {
        MemorySegment cause =
            (MemorySegment) call("pcap_geterr", FunctionDescriptor.of(ADDRESS, ADDRESS), handle);
        throw CaptureException.badFilter(
            device, filter, cause.reinterpret(ERROR_BYTES).getString(0));
      }
      long bytes = (long) program.get(JAVA_INT, 0) * Bpf.INSTRUCTION_BYTES;
      byte[] code = program.get(ADDRESS, Long.BYTES).reinterpret(bytes).toArray(JAVA_BYTE);
      call("pcap_freecode", FunctionDescriptor.ofVoid(ADDRESS), program);
      return new Bpf(code);
    } finally {
      call("pcap_close", FunctionDescriptor.ofVoid(ADDRESS), handle);
    }
  }

  private Object call(String name, FunctionDescriptor descriptor, Object... arguments) {
    return Libc.invoke(
        Linker.nativeLinker().downcallHandle(library.findOrThrow(name), descriptor), arguments);
  }
}
