package org.soundtoll.daemon.capture;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** The system calls of Linux that the daemon needs. None is made for each packet. */
public enum Libc {
  SOCKET("socket", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT),
  BIND("bind", JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT),
  SETSOCKOPT("setsockopt", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT),
  GETSOCKOPT("getsockopt", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS),
  // Variadic, which on both supported processors is called like any other function.
  IOCTL("ioctl", JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS),
  POLL("poll", JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT),
  MMAP("mmap", JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG),
  MUNMAP("munmap", JAVA_INT, JAVA_LONG, JAVA_LONG),
  CLOSE("close", JAVA_INT, JAVA_INT),
  SIGNAL("signal", JAVA_LONG, JAVA_INT, JAVA_LONG),
  STRERROR("strerror", JAVA_LONG, JAVA_INT);

  static final int EPERM = 1;
  static final int EINTR = 4;
  static final int ENOMEM = 12;
  static final int EACCES = 13;

  /** A system call that failed. */
  static final class Failure extends IOException {
    private static final long serialVersionUID = 1;
    final int errno;

    Failure(String call, int errno) throws Failure {
      MemorySegment text = MemorySegment.ofAddress(STRERROR.call(errno));
      super(call + ": " + text.reinterpret(Integer.MAX_VALUE).getString(0));
      this.errno = errno;
    }
  }

  private final String symbol;
  private final MethodHandle handle;

  Libc(String symbol, MemoryLayout result, MemoryLayout... arguments) {
    this.symbol = symbol;

    Linker linker = Linker.nativeLinker();
    this.handle =
        linker.downcallHandle(
            linker.defaultLookup().findOrThrow(symbol),
            FunctionDescriptor.of(result, arguments),
            Linker.Option.captureCallState("errno"));
  }

  long call(Object... arguments) throws Failure {
    long result;
    int errno;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment state = arena.allocate(Linker.Option.captureStateLayout());
      Object[] all = new Object[arguments.length + 1];
      all[0] = state;
      System.arraycopy(arguments, 0, all, 1, arguments.length);
      result = ((Number) invoke(handle, all)).longValue();
      errno = state.get(JAVA_INT, 0);
    }
    if (result == -1) {
      throw new Failure(symbol, errno);
    }
    return result;
  }

  /** For calls that release something, and can fail only through a bug of ours. */
  public void release(Object... arguments) {
    try {
      call(arguments);
    } catch (Failure e) {
      throw new IllegalStateException(e);
    }
  }

  static Object invoke(MethodHandle function, Object... arguments) {
    try {
      return function.invokeWithArguments(arguments);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("native code throws nothing", e);
    }
  }
}
