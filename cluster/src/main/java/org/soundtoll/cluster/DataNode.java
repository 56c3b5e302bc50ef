package org.soundtoll.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.apache.ignite.Ignite;
import org.apache.ignite.Ignition;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.cluster.call.Call;
import org.soundtoll.cluster.grid.Grid;
import org.soundtoll.cluster.node.LocalIndex;
import org.soundtoll.cluster.node.Membership;
import org.soundtoll.cluster.node.Membership.Standing;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogStatistics;
import org.soundtoll.search.SearchOptions;

/**
 * A data node. It keeps its partitions under {@code ignite} in its folder, and an index that is
 * derived from them under {@code index}. When it is cut off from the others it joins them again.
 */
public final class DataNode implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DataNode.class);
  private static final Duration TICK = Duration.ofMillis(500);
  private static final int USUAL_FAILURES = 20;

  private final ClusterOptions options;
  private final NodeAddress self;
  private final Path folder;
  private final Catalog catalog;
  private final LongAdder searches = new LongAdder();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private @Nullable Thread follower;
  private volatile @Nullable LocalIndex index;
  private volatile @Nullable String memberTrouble = "starting";
  private volatile @Nullable String indexTrouble;

  public DataNode(ClusterOptions options, SearchOptions search, NodeAddress self, Path folder)
      throws IOException {
    this.options = options;
    this.self = self;
    this.folder = Files.createDirectories(folder);
    claim(folder.resolve("address"));
    catalog =
        Catalog.open(
            folder.resolve("index"),
            new SearchOptions(
                search.windowSpacing(), 0, search.popularityHalfLife(), search.index()));
  }

  /** The address is the node's identity, so under another it would start empty without a word. */
  private void claim(Path file) throws IOException {
    String known = Files.exists(file) ? Files.readString(file).strip() : "";
    if (known.isEmpty()) {
      Files.writeString(file, self + "\n");
    } else if (!known.equals(self.toString())) {
      throw new IOException(
          "%s holds the data of node %s, not of %s. Give each address a folder of its own."
              .formatted(folder, known, self));
    }
  }

  /** Serves until {@link #stop}. It throws when the node cannot start at all. */
  public void run() throws IOException {
    boolean everJoined = false;
    Duration away;
    do {
      away = TICK;
      IgniteConfiguration config = Grid.node(options, self, folder.resolve("ignite"));
      try {
        Ignite ignite = Ignition.start(config);
        everJoined = true;
        serve(ignite);
        // Long enough for the others to form the cluster, if this node stood in their way.
        away = options.failureTimeout();
      } catch (RuntimeException e) {
        // Ignite's own advice, to clean this node's storage, would delete the newer data.
        if (Grid.reason(e).contains("BaselineTopology")) {
          setMemberTrouble(
              "waiting for a node with older data or none, which started first, to make way");
        } else if (everJoined) {
          setMemberTrouble("cannot join the cluster again: " + Grid.reason(e));
        } else {
          throw new IOException("cannot start node " + self + ": " + Grid.reason(e), e);
        }
      } finally {
        index = null;
        Grid.stop(config.getIgniteInstanceName());
        awaitFollower();
      }
    } while (pause(away));
  }

  private void serve(Ignite ignite) {
    LocalIndex local = new LocalIndex(ignite, catalog, searches);
    ignite.cluster().nodeLocalMap().put(Call.ANSWERER, local);
    index = local;
    follower = Thread.ofPlatform().name("node-index").daemon().start(() -> follow(local));
    Membership membership = new Membership(ignite, options);
    int failures = 0;
    do {
      if (!Grid.isRunning(ignite.name())) {
        setMemberTrouble("dropped from the cluster, and joining it again");
        return;
      }
      try {
        Standing standing = membership.check();
        failures = 0;
        local.setServing(standing instanceof Standing.Serving);
        switch (standing) {
          case Standing.Serving _ -> setMemberTrouble(null);
          case Standing.Waiting(List<String> absent) ->
              setMemberTrouble(
                  absent.isEmpty() ? "starting" : "waiting for " + String.join(", ", absent));
          case Standing.CutOff _ -> {
            setMemberTrouble("cut off from most of the nodes, and joining them again");
            return;
          }
        }
      } catch (RuntimeException e) {
        LOG.debug("The membership changed under a step, which is tried again", e);
        if (++failures == USUAL_FAILURES) {
          LOG.warn("Node {} cannot manage the cluster: {}", self, Grid.reason(e));
        }
      }
    } while (pause(TICK));
  }

  private void awaitFollower() {
    try {
      if (follower != null) {
        follower.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow(LocalIndex local) {
    while (index == local && pause(TICK)) {
      try {
        if (memberTrouble == null) {
          local.catchUp();
          indexTrouble = null;
        }
      } catch (IOException e) {
        String trouble = "cannot index: " + e.getMessage();
        if (!trouble.equals(indexTrouble)) {
          LOG.error(trouble);
        }
        indexTrouble = trouble;
      } catch (RuntimeException e) {
        // Usual while partitions move.
        indexTrouble = "cannot read the partitions: " + Grid.reason(e);
        LOG.debug("Indexing is tried again", e);
      }
    }
  }

  private void setMemberTrouble(@Nullable String trouble) {
    if (trouble == null && memberTrouble != null) {
      LOG.info("Node {} is serving", self);
    } else if (trouble != null && !trouble.equals(memberTrouble)) {
      LOG.info("Node {} is {}", self, trouble.startsWith("cannot") ? "down: " + trouble : trouble);
    }
    memberTrouble = trouble;
  }

  private boolean pause(Duration time) {
    try {
      return !stopping.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Why it does not answer for its share of the catalogue. Empty when it does. */
  public List<String> troubles() {
    List<String> troubles = new ArrayList<>();
    for (String trouble : new String[] {memberTrouble, indexTrouble}) {
      if (trouble != null) {
        troubles.add(trouble);
      }
    }
    return troubles.isEmpty() && partitions() == 0 ? List.of("indexing") : troubles;
  }

  /** How many it answers for. */
  public int partitions() {
    LocalIndex local = index;
    return local == null ? 0 : local.vouched().cardinality();
  }

  public long searches() {
    return searches.sum();
  }

  public CatalogStatistics statistics() {
    return catalog.statistics();
  }

  /** Makes {@link #run} return. */
  public void stop() {
    stopping.countDown();
  }

  @Override
  public void close() {
    catalog.close();
  }
}
