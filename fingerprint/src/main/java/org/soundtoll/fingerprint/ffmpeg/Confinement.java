package org.soundtoll.fingerprint.ffmpeg;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.stream.LongStream;

/**
 * Shuts the decoder process in, on Linux: a limit on memory, no core dump, and a seccomp filter
 * that leaves it what a running JVM needs. It can then open no file or socket, start no program and
 * signal no other process.
 */
final class Confinement {
  private static final long MAX_DATA_BYTES = 768L << 20;
  private static final int RLIMIT_DATA = 2;
  private static final int RLIMIT_CORE = 4;
  private static final int PR_SET_NO_NEW_PRIVS = 38;
  private static final int SECCOMP_SET_MODE_FILTER = 1;
  private static final int SECCOMP_FILTER_FLAG_TSYNC = 1;

  /**
   * A machine's system call numbers. Those allowed are, in order: read, write, close, fstat, lseek,
   * pread64, mmap, mprotect, munmap, mremap, madvise, brk, rt_sigaction, rt_sigprocmask,
   * rt_sigreturn, sched_yield, sched_getaffinity, futex, clock_gettime, clock_nanosleep, getpid,
   * gettid, restart_syscall, exit and exit_group.
   */
  private record Machine(long auditArch, int setrlimit, int prctl, int seccomp, int... allowed) {}

  private static final Machine X86_64 =
      new Machine(
          0xc000003eL,
          160,
          157,
          317,
          0,
          1,
          3,
          5,
          8,
          17,
          9,
          10,
          11,
          25,
          28,
          12,
          13,
          14,
          15,
          24,
          204,
          202,
          228,
          230,
          39,
          186,
          219,
          60,
          231);
  private static final Machine AARCH64 =
      new Machine(
          0xc00000b7L,
          164,
          167,
          277,
          63,
          64,
          57,
          80,
          62,
          67,
          222,
          226,
          215,
          216,
          233,
          214,
          134,
          135,
          139,
          124,
          123,
          98,
          113,
          115,
          172,
          178,
          128,
          93,
          94);

  private Confinement() {}

  static void enter() throws IOException {
    Machine machine =
        switch (System.getProperty("os.name") + " " + System.getProperty("os.arch")) {
          case "Linux amd64" -> X86_64;
          case "Linux aarch64" -> AARCH64;
          default -> throw new IOException("it can be confined only on Linux, x86-64 or ARM64");
        };
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment data = arena.allocateFrom(JAVA_LONG, MAX_DATA_BYTES, MAX_DATA_BYTES);
      call("setrlimit", machine.setrlimit(), RLIMIT_DATA, data.address(), 0);
      call("setrlimit", machine.setrlimit(), RLIMIT_CORE, arena.allocate(16, 8).address(), 0);
      call("prctl", machine.prctl(), PR_SET_NO_NEW_PRIVS, 1, 0);
      long[] filter = filter(machine);
      MemorySegment program =
          arena.allocateFrom(
              JAVA_LONG, filter.length, arena.allocateFrom(JAVA_LONG, filter).address());
      call(
          "seccomp",
          machine.seccomp(),
          SECCOMP_SET_MODE_FILTER,
          SECCOMP_FILTER_FLAG_TSYNC,
          program.address());
    }
  }

  /** Classic BPF over {@code seccomp_data}, whose call number is at 0 and architecture at 4. */
  private static long[] filter(Machine machine) {
    int load = 0x20;
    int jumpIfEqual = 0x15;
    int answer = 0x06;
    int[] allowed = machine.allowed();
    LongStream.Builder program = LongStream.builder();
    program.add(instruction(load, 0, 0, 4));
    program.add(instruction(jumpIfEqual, 0, allowed.length + 1, machine.auditArch()));
    program.add(instruction(load, 0, 0, 0));
    for (int i = 0; i < allowed.length; i++) {
      program.add(instruction(jumpIfEqual, allowed.length - i, 0, allowed[i]));
    }
    long failWithEperm = 0x00050001;
    long allow = 0x7fff0000;
    program.add(instruction(answer, 0, 0, failWithEperm));
    return program.add(instruction(answer, 0, 0, allow)).build().toArray();
  }

  private static long instruction(int code, int ifTrue, int ifFalse, long operand) {
    return code | (long) ifTrue << 16 | (long) ifFalse << 24 | operand << 32;
  }

  private static void call(String name, long number, long first, long second, long third)
      throws IOException {
    Linker linker = Linker.nativeLinker();
    MethodHandle syscall =
        linker.downcallHandle(
            linker.defaultLookup().findOrThrow("syscall"),
            FunctionDescriptor.of(
                JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
            Linker.Option.firstVariadicArg(1));
    int result;
    try {
      result = (int) syscall.invokeExact(number, first, second, third, 0L, 0L);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
    if (result != 0) {
      throw new IOException("the kernel refused " + name);
    }
  }
}
