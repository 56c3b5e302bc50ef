package org.soundtoll.daemon.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Timestamp;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.pcap4j.core.BpfProgram.BpfCompileMode;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;
import org.soundtoll.config.CaptureOptions;
import org.soundtoll.protocol.PacketInput;

/** The portable way: libpcap through pcap4j, at the price of a native call and a copy a packet. */
final class PcapSource implements PacketSource {
  /** The most that libpcap allows. */
  static final int SNAP_BYTES = 262_144;

  private static final int BATCH_PACKETS = 256;
  private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final int MAX_BUFFER_BYTES = 1 << 30;

  // What pcap_activate returns.
  private static final int NO_SUCH_DEVICE = -5;
  private static final int PERMISSION_DENIED = -8;
  private static final int NOT_UP = -9;
  private static final int PROMISCUOUS_DENIED = -11;

  private final ByteBuffer packet = ByteBuffer.allocateDirect(SNAP_BYTES);
  private final PcapHandle handle;
  private final int linkType;
  private int droppedBefore;

  private PcapSource(PcapHandle handle) {
    this.handle = handle;
    this.linkType = handle.getDlt().value();
  }

  static PacketSource open(String device, CaptureOptions options) throws CaptureException {
    PcapHandle handle = activate(device, options);
    String filter = options.filter();
    try {
      // A blocking read of a quiet link would never return, whatever the timeout.
      handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
      if (filter != null) {
        handle.setFilter(filter, BpfCompileMode.OPTIMIZE);
      }
      return new PcapSource(handle);
    } catch (PcapNativeException | NotOpenException e) {
      handle.close();
      String cause = String.valueOf(e.getMessage()).replaceFirst("^Error occurred in \\w+: ", "");
      throw filter == null
          ? new CaptureException(device, cause)
          : CaptureException.badFilter(device, filter, cause);
    }
  }

  @Override
  public long read(PacketInput input) throws IOException {
    long epochNanos = NOTHING;
    try {
      for (int count = 0; count < BATCH_PACKETS; count++) {
        byte[] bytes = handle.getNextRawPacketEx();
        Timestamp time = handle.getTimestamp();
        epochNanos = Math.floorDiv(time.getTime(), 1000) * 1_000_000_000L + time.getNanos();
        int captured = Math.min(bytes.length, SNAP_BYTES);
        packet.put(0, bytes, 0, captured);
        input.packet(linkType, epochNanos, packet, 0, captured, handle.getOriginalLength());
      }
    } catch (TimeoutException empty) {
      LockSupport.parkNanos(IDLE_NANOS);
    } catch (PcapNativeException | NotOpenException e) {
      throw new IOException(e.getMessage(), e);
    }
    return epochNanos;
  }

  @Override
  public long takeDrops() {
    try {
      // libpcap's count has 32 bits, and wraps.
      int before = droppedBefore;
      droppedBefore = (int) handle.getStats().getNumPacketsDropped();
      return Integer.toUnsignedLong(droppedBefore - before);
    } catch (PcapNativeException | NotOpenException e) {
      return 0; // Some devices keep no statistics.
    }
  }

  @Override
  public void close() {
    handle.close();
  }

  private static PcapHandle activate(String device, CaptureOptions options)
      throws CaptureException {
    try {
      return new PcapHandle.Builder(device)
          .snaplen(SNAP_BYTES)
          .promiscuousMode(PromiscuousMode.PROMISCUOUS)
          .timeoutMillis(BATCH_MILLIS)
          .bufferSize((int) Math.min(options.ringBytes(), MAX_BUFFER_BYTES))
          .build();
    } catch (PcapNativeException e) {
      throw switch (e.getReturnCode() == null ? 0 : e.getReturnCode()) {
        case NO_SUCH_DEVICE -> CaptureException.noSuchInterface(device);
        case PERMISSION_DENIED, PROMISCUOUS_DENIED -> CaptureException.permissionDenied(device);
        case NOT_UP -> CaptureException.down(device);
        default -> new CaptureException(device, String.valueOf(e.getMessage()));
      };
    } catch (LinkageError e) {
      throw String.valueOf(e.getMessage()).contains("pcap")
          ? CaptureException.noLibpcap(device, "the pcap method")
          : new CaptureException(device, "JNA cannot start: " + e.getMessage());
    }
  }
}
