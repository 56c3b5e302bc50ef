package org.soundtoll.daemon.capture;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.config.CaptureOptions;
import org.soundtoll.config.CaptureOptions.Method;
import org.soundtoll.protocol.PacketInput;
import org.soundtoll.protocol.TransferListener;
import org.soundtoll.protocol.WireEngine;
import org.soundtoll.protocol.WireOptions;

/**
 * Feeds an engine from an interface, with a thread for each kernel buffer. When the interface goes
 * down or away, the flows stay, and it is opened again as soon as it is back.
 */
public final class LiveCapture implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LiveCapture.class);
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long STATISTICS_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Long enough for the kernel to hand over a block that it has only begun to fill. */
  private static final long DRAIN_NANOS =
      TimeUnit.MILLISECONDS.toNanos(3L * PacketSource.BATCH_MILLIS);

  private final AtomicLong kernelDrops = new AtomicLong();
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final CompletableFuture<@Nullable Void> stopped = new CompletableFuture<>();
  private final String device;
  private final CaptureOptions options;
  private final boolean ring;
  private final int inputs;
  private final WireEngine engine;
  private volatile boolean open = true;
  private volatile boolean closing;

  private LiveCapture(
      String device, CaptureOptions options, boolean ring, int inputs, WireEngine engine) {
    this.device = device;
    this.options = options;
    this.ring = ring;
    this.inputs = inputs;
    this.engine = engine;
  }

  /**
   * Returns once the kernel is keeping packets for it.
   *
   * @throws IOException with a message for the operator
   */
  public static LiveCapture start(
      String interfaceName, CaptureOptions options, WireOptions wire, TransferListener listener)
      throws IOException {
    boolean ring = usesRing(interfaceName, options.method());
    List<PacketSource> sources = open(interfaceName, options, ring);
    WireEngine engine = WireEngine.live(wire, listener, sources.size());
    LiveCapture capture = new LiveCapture(interfaceName, options, ring, sources.size(), engine);
    LOG.info(
        "Capturing on {} with {}",
        interfaceName,
        ring ? sources.size() + (sources.size() == 1 ? " ring" : " rings") : "libpcap");
    capture.thread("capture", () -> capture.supervise(sources), capture.stopped).start();
    return capture;
  }

  public WireEngine engine() {
    return engine;
  }

  /** Packets that the kernel had no room for, up to a moment ago. */
  public long kernelDrops() {
    return kernelDrops.get();
  }

  /** False while the interface is down, gone or without a carrier, and once capture has ended. */
  public boolean isUp() {
    if (!open || closing) {
      return false;
    }
    Link link = Link.SUPPORTED ? Link.find(device) : null;
    return link == null || link.hasCarrier();
  }

  /** Completes if capture ends by itself, as it does when a sink's report throws. */
  public CompletionStage<Throwable> failure() {
    return failure.minimalCompletionStage();
  }

  /** Stops capturing, parses what the kernel still holds, and closes the engine. */
  @Override
  public void close() {
    closing = true;
    stopped.join();
    engine.close();
  }

  private static boolean usesRing(String device, Method method) throws CaptureException {
    Link link = Link.SUPPORTED && method != Method.PCAP ? Link.find(device) : null;
    boolean possible = link != null && link.linkType() >= 0;
    if (method != Method.PCAP && Link.SUPPORTED && link == null && !device.equals("any")) {
      throw CaptureException.noSuchInterface(device);
    }
    if (method == Method.RING && !possible) {
      throw new CaptureException(
          device,
          "the ring needs Linux and one Ethernet, loopback or IP interface."
              + " Set capture.method to auto.");
    }
    return possible;
  }

  private static List<PacketSource> open(String device, CaptureOptions options, boolean ring)
      throws CaptureException {
    if (!ring) {
      return List.of(PcapSource.open(device, options));
    }
    Link link = Link.find(device);
    if (link == null) {
      throw CaptureException.noSuchInterface(device);
    }
    if (!link.isUp()) {
      throw CaptureException.down(device);
    }
    return RingSource.open(link, options);
  }

  private void supervise(List<PacketSource> first) {
    for (List<PacketSource> sources = first; !sources.isEmpty(); sources = reopen()) {
      List<CompletableFuture<@Nullable Void>> readers = new ArrayList<>();
      for (PacketSource source : sources) {
        PacketInput input = engine.input(readers.size());
        CompletableFuture<@Nullable Void> done = new CompletableFuture<>();
        thread("capture-" + readers.size(), () -> read(source, input), done).start();
        readers.add(done);
      }
      readers.forEach(CompletableFuture::join);
      sources.forEach(PacketSource::close);
    }
  }

  /** Waits for the interface to return. The list is empty if capture ends first. */
  private List<PacketSource> reopen() {
    if (!closing) {
      LOG.warn("{} is down or gone. Capture goes on when it returns", device);
    }
    String logged = "";
    while (!closing) {
      try {
        List<PacketSource> sources = open(device, options, ring);
        open = true;
        LOG.info("Capturing on {} again", device);
        return sources;
      } catch (CaptureException e) {
        if (!logged.equals(e.getMessage())) {
          logged = String.valueOf(e.getMessage());
          LOG.info("{}", logged);
        }
      }
      for (int input = 0; input < inputs; input++) {
        engine.input(input).tick(now());
      }
      LockSupport.parkNanos(RETRY_NANOS);
    }
    return List.of();
  }

  private void read(PacketSource source, PacketInput input) {
    input.tick(now());
    long counted = System.nanoTime();
    while (open && !closing) {
      if (readSome(source, input) == PacketSource.NOTHING) {
        input.tick(now());
      }
      if (System.nanoTime() - counted > STATISTICS_NANOS) {
        counted = System.nanoTime();
        kernelDrops.addAndGet(source.takeDrops());
      }
    }
    kernelDrops.addAndGet(source.takeDrops());
    long endEpochNanos = now();
    long ended = System.nanoTime();
    for (long last = PacketSource.NOTHING; last <= endEpochNanos; ) {
      boolean overdue = System.nanoTime() - ended > DRAIN_NANOS;
      last = readSome(source, input);
      if (last == PacketSource.NOTHING && overdue) {
        break;
      }
    }
  }

  private long readSome(PacketSource source, PacketInput input) {
    try {
      return source.read(input);
    } catch (IOException e) {
      open = false;
      LockSupport.parkNanos(DRAIN_NANOS);
      return PacketSource.NOTHING;
    }
  }

  private Thread thread(String name, Runnable work, CompletableFuture<@Nullable Void> done) {
    return Thread.ofPlatform()
        .daemon()
        .name(name)
        .unstarted(
            () -> {
              try {
                work.run();
              } catch (RuntimeException | Error e) {
                closing = true;
                failure.complete(e);
              } finally {
                done.complete(null);
              }
            });
  }

  private static long now() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000_000L + now.getNano();
  }
}
