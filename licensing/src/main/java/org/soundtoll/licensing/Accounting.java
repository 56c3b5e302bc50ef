package org.soundtoll.licensing;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.licensing.radius.Request;
import org.soundtoll.licensing.radius.SessionReport;
import org.soundtoll.licensing.sql.Database;

/**
 * A RADIUS accounting server. A request is answered only once it is on the disk, so the access
 * server sends again whatever was not stored. Requests that come together share one commit.
 */
public final class Accounting implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Accounting.class);
  private static final int MAX_PER_COMMIT = 512;
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private final Database database;
  private final Leases leases;
  private final InstantSource clock;
  private final byte[] secret;
  private final DatagramChannel socket;
  private final Selector selector;
  private final Thread thread;
  private final Map<Result, Long> counts = new ConcurrentHashMap<>();
  private volatile boolean closed;
  private long triedAt;

  /** What became of a datagram. Only the first is answered. */
  public enum Result {
    STORED,
    WRONG_SECRET,
    MALFORMED,
    /** The ledger could not be written. */
    NOT_STORED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Accounting(Database database, LicensingOptions options, InstantSource clock) throws IOException {
    RadiusOptions radius = options.radius();
    ListenAddress listen = ListenAddress.parse(Objects.requireNonNull(radius.listen()));
    this.database = database;
    this.leases = new Leases(options.receivers());
    this.clock = clock;
    this.secret = radius.secret().read().getBytes(StandardCharsets.UTF_8);
    socket = DatagramChannel.open();
    try {
      socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
      socket.bind(listen.resolve()).configureBlocking(false);
    } catch (IOException e) {
      socket.close();
      throw new IOException("cannot listen for RADIUS on " + listen + ": " + e.getMessage(), e);
    }
    selector = Selector.open();
    socket.register(selector, SelectionKey.OP_READ);
    thread = Thread.ofPlatform().name("radius").daemon().start(this::serve);
  }

  public int port() {
    return socket.socket().getLocalPort();
  }

  public long count(Result result) {
    return counts.getOrDefault(result, 0L);
  }

  private void serve() {
    store(List.of());
    while (!closed) {
      try {
        selector.select(_ -> {}, Deafness.HEARTBEAT.toMillis());
        List<Request> requests = receive();
        boolean due = System.nanoTime() - triedAt >= Deafness.HEARTBEAT.toNanos();
        if ((due || !requests.isEmpty()) && store(requests)) {
          for (Request request : requests) {
            socket.send(request.response(), request.sender());
          }
        }
      } catch (IOException e) {
        LOG.warn("RADIUS: {}", e.getMessage());
      }
    }
  }

  private List<Request> receive() throws IOException {
    List<Request> requests = new ArrayList<>();
    ByteBuffer buffer = ByteBuffer.allocate(Request.MAX_BYTES);
    for (int i = 0;
        i < MAX_PER_COMMIT && socket.receive(buffer.clear()) instanceof InetSocketAddress sender;
        i++) {
      byte[] datagram = Arrays.copyOf(buffer.array(), buffer.position());
      String from = "from " + sender.getAddress().getHostAddress() + ": ";
      try {
        requests.add(Request.decode(datagram, sender, secret, clock.instant()));
      } catch (Request.WrongSecretException e) {
        reject(Result.WRONG_SECRET, 1, from + "its shared secret is another");
      } catch (RuntimeException e) {
        reject(Result.MALFORMED, 1, from + e.getMessage());
      }
    }
    return requests;
  }

  private boolean store(List<Request> requests) {
    triedAt = System.nanoTime();
    try {
      database.change(
          sql -> {
            Deafness.noteListening(sql, clock.instant());
            for (Request request : requests) {
              SessionReport report = request.report();
              if (report != null) {
                leases.apply(sql, report);
              }
            }
          });
      counts.merge(Result.STORED, (long) requests.size(), Long::sum);
      return true;
    } catch (IOException e) {
      reject(Result.NOT_STORED, requests.size(), "because " + e.getMessage());
      return false;
    }
  }

  /** Logs each time that the count doubles, so that a flood cannot fill the log. */
  private void reject(Result result, long requests, String why) {
    long total = counts.merge(result, requests, Long::sum);
    if (Long.highestOneBit(total) > total - requests) {
      LOG.warn("dropped a RADIUS packet {} ({} so far)", why, total);
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    selector.wakeup();
    try (socket;
        selector) {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
