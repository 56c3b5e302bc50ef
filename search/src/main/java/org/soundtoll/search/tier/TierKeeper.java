package org.soundtoll.search.tier;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.LoggerFactory;
import org.soundtoll.search.store.LiveSegment;
import org.soundtoll.search.store.Snapshot;
import org.soundtoll.search.store.Store;
import org.soundtoll.search.store.WindowPlan;

/** Keeps the current {@link Tiers}, and swaps them as commits arrive and popularity moves. */
public final class TierKeeper implements AutoCloseable {
  private final Store store;
  private final Path popularityFile;
  private final WindowPlan plan;
  private final long budgetBytes;
  private final Popularity popularity;
  private final AtomicLong promotions = new AtomicLong();
  private final AtomicLong demotions = new AtomicLong();

  /** Held by whoever makes the next tiers. Searches never take it once the tiers are warm. */
  private final ReentrantLock changing = new ReentrantLock();

  private volatile Tiers current;
  private volatile boolean warm;
  private volatile boolean closed;
  private boolean popularityLoaded;
  private long savedMatches;

  public TierKeeper(Store store, Path folder, WindowPlan plan, long budgetBytes, Duration halfLife)
      throws IOException {
    this.store = store;
    this.popularityFile = folder.resolve("popularity");
    this.plan = plan;
    this.budgetBytes = budgetBytes;
    this.popularity = new Popularity(halfLife);
    try (Snapshot snapshot = store.snapshot()) {
      this.current = Tiers.allCold(snapshot);
    }
  }

  /** The current tiers. The caller closes them. */
  public Tiers acquire() {
    while (!closed) {
      Tiers tiers = current;
      if (tiers.tryRetain()) {
        return tiers;
      }
    }
    throw new IllegalStateException("the catalogue is closed");
  }

  /** Fills the hot tier on first use, so that a process that never searches does not pay for it. */
  public Tiers acquireWarm() throws IOException {
    if (!warm) {
      changing.lock();
      try (Tiers tiers = acquire()) {
        if (!warm) {
          swap(tiers.following(tiers.snapshot(), budgetBytes));
          promote();
          warm = true;
        }
      } finally {
        changing.unlock();
      }
    }
    return acquire();
  }

  /** Moves on to the latest commit. */
  public void refresh() throws IOException {
    changing.lock();
    try (Tiers tiers = acquire();
        Snapshot latest = store.snapshot()) {
      if (latest != tiers.snapshot()) {
        swap(warm ? tiers.following(latest, budgetBytes) : Tiers.allCold(latest));
      }
    } finally {
      changing.unlock();
    }
  }

  public void recordMatch(String id) {
    popularity.record(id);
  }

  /** Lets popularity fade for the time that passed, moves tracks between tiers, and saves it. */
  public void rebalance(Duration passed) throws IOException {
    changing.lock();
    try {
      popularity.age(passed);
      if (warm) {
        promote();
      }
      save();
    } finally {
      changing.unlock();
    }
  }

  private void promote() throws IOException {
    loadPopularity();
    try (Tiers tiers = acquire()) {
      Tiers next = tiers.promoting(popularity.ranking(), plan, budgetBytes);
      if (next != null) {
        long stayed = 0;
        for (LiveSegment live : next.hot()) {
          stayed +=
              live.tracks()
                  .filter(
                      track -> tiers.findHot(live.segment().tracks().record(track).id()) != null)
                  .count();
        }
        promotions.addAndGet(next.hotTracks() - stayed);
        demotions.addAndGet(tiers.hotTracks() - stayed);
        swap(next);
      }
    }
  }

  private void loadPopularity() {
    if (!popularityLoaded) {
      popularityLoaded = true;
      try {
        popularity.load(popularityFile);
      } catch (IOException e) {
        LoggerFactory.getLogger(TierKeeper.class)
            .warn("popularity starts afresh: {}", e.getMessage());
      }
    }
  }

  private void save() throws IOException {
    long matches = popularity.matches();
    if (matches != savedMatches) {
      loadPopularity();
      store.replaceFile(popularityFile, popularity.encode());
      savedMatches = matches;
    }
  }

  private void swap(Tiers next) {
    Tiers previous = current;
    current = next;
    previous.close();
  }

  public long promotions() {
    return promotions.get();
  }

  public long demotions() {
    return demotions.get();
  }

  /** Saves popularity. Searches that are under way finish on the tiers that they hold. */
  @Override
  public void close() throws IOException {
    changing.lock();
    try {
      if (!closed) {
        closed = true;
        current.close();
        save();
      }
    } finally {
      changing.unlock();
    }
  }
}
