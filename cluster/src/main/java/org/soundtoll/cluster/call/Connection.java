package org.soundtoll.cluster.call;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.apache.ignite.Ignite;
import org.apache.ignite.Ignition;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.spi.communication.CommunicationSpi;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.cluster.UnreachableException;
import org.soundtoll.cluster.grid.Caches;
import org.soundtoll.cluster.grid.Grid;

/**
 * A client's membership of the cluster, which it keeps up in the background. A call ends as soon as
 * the answers so far vouch for every partition that it needs. Each partition is on two nodes, so no
 * call waits for one that is slow or dead, and none mistakes silence for a miss.
 */
public final class Connection implements AutoCloseable {
  private static final Duration RECONNECT_PATIENCE = Duration.ofMinutes(1);

  private final ClusterOptions options;
  private final Path scratch;
  private final Map<UUID, Lane> lanes = new ConcurrentHashMap<>();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final LongAdder calls = new LongAdder();
  private volatile @Nullable Ignite ignite;
  private volatile String lastRefusal = "";

  private record Reply(Lane lane, @Nullable Answer answer, @Nullable Throwable failure) {}

  /** Returns at once. It throws only for settings that cannot work. */
  public Connection(ClusterOptions options) throws IOException {
    this.options = options;
    scratch = Files.createTempDirectory("soundtoll-client");
    try {
      IgniteConfiguration first = Grid.client(options, scratch);
      Thread.ofPlatform().name("cluster-join").daemon().start(() -> stayJoined(first));
    } catch (IOException e) {
      Files.delete(scratch);
      throw e;
    }
  }

  /**
   * Ignite reconnects by itself. This is for the first join, and for when that does not succeed.
   */
  private void stayJoined(IgniteConfiguration first) {
    IgniteConfiguration next = first;
    long memberAt = System.nanoTime();
    do {
      Ignite joined = ignite;
      if (joined != null && isMember(joined)) {
        memberAt = System.nanoTime();
      } else if (joined == null
          || !Grid.isRunning(joined.name())
          || System.nanoTime() - memberAt > RECONNECT_PATIENCE.toNanos()) {
        abandon();
        try {
          IgniteConfiguration config = next == null ? Grid.client(options, scratch) : next;
          next = null;
          ignite = Ignition.start(config);
          lastRefusal = "";
          memberAt = System.nanoTime();
        } catch (IOException | RuntimeException e) {
          lastRefusal = " (" + Grid.reason(e) + ")";
        }
      }
    } while (pause(Duration.ofSeconds(1)));
    leave();
  }

  private static boolean isMember(Ignite joined) {
    try {
      return !joined.cluster().forServers().nodes().isEmpty();
    } catch (RuntimeException disconnected) {
      return false;
    }
  }

  /** An instance that is stuck may also be slow to stop, and its successor need not wait. */
  private void abandon() {
    Ignite old = ignite;
    ignite = null;
    lanes.values().removeIf(Connection::closed);
    if (old != null) {
      Thread.ofPlatform().name("cluster-leave").daemon().start(() -> Grid.stop(old.name()));
    }
  }

  /** Waits, and tells whether the connection is still open. */
  public boolean pause(Duration time) {
    try {
      return !closing.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  public Ignite ignite() throws UnreachableException {
    Ignite joined = ignite;
    if (joined == null) {
      throw notJoined();
    }
    return joined;
  }

  private UnreachableException notJoined() {
    return new UnreachableException(
        "no node of the cluster lets this machine join%s. Check that one of %s runs, and that both"
                .formatted(lastRefusal, String.join(", ", options.nodes()))
            + " sides have certificates from the same authority");
  }

  /** Asks every node, and returns answers that vouch for the whole catalogue. */
  public Collection<Answer> askAll(Operation operation, byte[] request)
      throws UnreachableException {
    BitSet needed = new BitSet();
    needed.set(0, Caches.PARTITIONS);
    return gather(lanes(), new Call(operation, request), needed);
  }

  /** Asks the nodes that hold a partition, and returns the first answer that vouches for it. */
  public Answer askOwner(int partition, Operation operation, byte[] request)
      throws UnreachableException {
    BitSet needed = new BitSet();
    needed.set(partition);
    List<Lane> all = lanes();
    List<Lane> owners = all.stream().filter(lane -> lane.vouchedFor(partition)).toList();
    return gather(owners.isEmpty() ? all : owners, new Call(operation, request), needed).getLast();
  }

  /** Asks every node and waits for each. Those that fail or take too long are mapped to null. */
  public Map<String, @Nullable Answer> poll(Operation operation, Duration timeout)
      throws UnreachableException {
    List<Lane> asked = lanes();
    BlockingQueue<Reply> replies = send(asked, new Call(operation, new byte[0]));
    Map<String, @Nullable Answer> answers = new TreeMap<>();
    asked.forEach(lane -> answers.put(lane.address(), null));
    long deadline = System.nanoTime() + timeout.toNanos();
    for (int left = asked.size(); left > 0; left--) {
      Reply reply = next(replies, deadline);
      if (reply == null) {
        break;
      }
      answers.put(reply.lane().address(), reply.answer());
    }
    return answers;
  }

  private List<Answer> gather(List<Lane> asked, Call call, BitSet needed)
      throws UnreachableException {
    BlockingQueue<Reply> replies = send(asked, call);
    long deadline = System.nanoTime() + options.searchTimeout().toNanos();
    List<Answer> answers = new ArrayList<>();
    String cause = "";
    for (int left = asked.size(); left > 0 && !needed.isEmpty(); left--) {
      Reply reply = next(replies, deadline);
      if (reply == null) {
        cause = "; the others took longer than cluster.search_timeout";
        break;
      } else if (reply.failure() != null) {
        cause = "; " + reply.lane().address() + ": " + Grid.reason(reply.failure());
      } else if (reply.answer() != null && !reply.answer().vouched().isEmpty()) {
        answers.add(reply.answer());
        needed.andNot(reply.answer().vouched());
      }
    }
    if (!needed.isEmpty()) {
      throw new UnreachableException(
          "%d of the catalogue's %d partitions are out of reach, with %d of the nodes serving%s"
              .formatted(needed.cardinality(), Caches.PARTITIONS, answers.size(), cause));
    }
    return answers;
  }

  private BlockingQueue<Reply> send(List<Lane> asked, Call call) {
    BlockingQueue<Reply> replies = new LinkedBlockingQueue<>();
    for (Lane lane : asked) {
      calls.increment();
      CompletableFuture<Answer> answer = lane.call(call);
      var _ = answer.whenComplete((got, failure) -> replies.add(new Reply(lane, got, failure)));
    }
    return replies;
  }

  private static @Nullable Reply next(BlockingQueue<Reply> replies, long deadline) {
    try {
      return replies.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  private List<Lane> lanes() throws UnreachableException {
    Ignite joined = ignite();
    Collection<ClusterNode> nodes;
    try {
      nodes = joined.cluster().forServers().nodes();
    } catch (RuntimeException disconnected) {
      lanes.values().removeIf(Connection::closed);
      throw notJoined();
    }
    List<Lane> current = new ArrayList<>();
    nodes.forEach(
        node -> current.add(lanes.computeIfAbsent(node.id(), _ -> new Lane(joined, node))));
    if (lanes.size() > current.size()) {
      lanes.values().removeIf(lane -> !current.contains(lane) && closed(lane));
    }
    return current;
  }

  private static boolean closed(Lane lane) {
    lane.close();
    return true;
  }

  /** The calls that were sent to nodes so far. */
  public long calls() {
    return calls.sum();
  }

  /** What has crossed the connections that carry calls, both ways, as Ignite counts it. */
  public long bytes() throws UnreachableException {
    CommunicationSpi<?> spi = ignite().configuration().getCommunicationSpi();
    return spi.getSentBytesCount() + spi.getReceivedBytesCount();
  }

  private synchronized void leave() {
    Ignite joined = ignite;
    ignite = null;
    if (joined != null) {
      Grid.stop(joined.name());
    }
    lanes.values().removeIf(Connection::closed);
    try (Stream<Path> files = Files.walk(scratch)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      LoggerFactory.getLogger(Connection.class).debug("{} is gone already", scratch);
    }
  }

  @Override
  public void close() {
    closing.countDown();
    leave();
  }
}
