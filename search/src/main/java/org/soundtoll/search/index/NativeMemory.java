package org.soundtoll.search.index;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.ByteOrder;

/**
 * Memory outside the heap. A probe is a few loads from anywhere in gigabytes, so with 4 KiB pages
 * each of them also misses the TLB. Large blocks therefore ask Linux for huge pages.
 */
public final class NativeMemory {
  public static final ValueLayout.OfLong LONG =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
  public static final ValueLayout.OfInt INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
  public static final ValueLayout.OfChar CHAR =
      ValueLayout.JAVA_CHAR_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  /** Below this, advice gains less than the tenth of a second that linking to libc takes. */
  private static final long LARGE_BYTES = 48L << 20;

  private static final boolean LINUX = "Linux".equals(System.getProperty("os.name"));
  private static final int PROT_READ_WRITE = 3;
  private static final int MAP_PRIVATE_ANONYMOUS = 0x22;
  private static final int MADV_RANDOM = 1;
  private static final int MADV_HUGEPAGE = 14;

  private NativeMemory() {}

  /** Zeroed memory that lives as long as the arena. */
  public static MemorySegment allocate(long bytes, Arena arena) {
    if (!isWorthAdvice(bytes)) {
      return arena.allocate(bytes, 64);
    }
    // An arena would touch every page before the advice could be given.
    MemorySegment block =
        (MemorySegment)
            call(
                Libc.MMAP,
                MemorySegment.NULL,
                bytes,
                PROT_READ_WRITE,
                MAP_PRIVATE_ANONYMOUS,
                -1,
                0L);
    if (block.address() == -1) {
      throw new OutOfMemoryError("the system refused " + (bytes >> 20) + " MiB for the index");
    }
    MemorySegment memory = block.reinterpret(bytes, arena, gone -> call(Libc.MUNMAP, gone, bytes));
    adviseHugePages(memory);
    return memory;
  }

  /** For a whole mapping that fits in memory. */
  public static void adviseHugePages(MemorySegment mapping) {
    advise(mapping, MADV_HUGEPAGE);
  }

  /** For a whole mapping that does not fit: reading ahead would evict what the next probe needs. */
  public static void adviseRandomAccess(MemorySegment mapping) {
    advise(mapping, MADV_RANDOM);
  }

  public static boolean isWorthAdvice(long bytes) {
    return LINUX && bytes >= LARGE_BYTES;
  }

  private static void advise(MemorySegment mapping, int advice) {
    if (isWorthAdvice(mapping.byteSize())) {
      // A kernel that declines leaves the memory usable, so the result does not matter.
      call(Libc.MADVISE, mapping, mapping.byteSize(), advice);
    }
  }

  private static Object call(MethodHandle function, Object... arguments) {
    try {
      return function.invokeWithArguments(arguments);
    } catch (Throwable e) {
      throw new IllegalStateException("a call to libc failed", e);
    }
  }

  private static final class Libc {
    static final MethodHandle MMAP =
        link(
            "mmap",
            FunctionDescriptor.of(
                ADDRESS, ADDRESS, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG));
    static final MethodHandle MUNMAP =
        link("munmap", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG));
    static final MethodHandle MADVISE =
        link("madvise", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT));

    private static MethodHandle link(String name, FunctionDescriptor signature) {
      Linker linker = Linker.nativeLinker();
      return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature);
    }
  }
}
