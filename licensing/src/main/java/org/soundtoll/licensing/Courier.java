package org.soundtoll.licensing;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.licensing.Outbox.Channel;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.transport.Attempt;

/**
 * Delivers the outbox, at least once and under a stable id. Each channel has a thread of its own,
 * so a dead relay delays neither webhooks nor charging. Several processes may deliver one outbox.
 */
public final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final Dispatch dispatch;
  private final List<Carrier> carriers;
  private final List<Thread> threads = new ArrayList<>();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Map<Channel, Long> sent = new ConcurrentHashMap<>();
  private final Map<Channel, Long> failures = new ConcurrentHashMap<>();
  private final Map<Channel, String> lastFailure = new ConcurrentHashMap<>();

  Courier(Dispatch dispatch, List<Carrier> carriers) {
    this.dispatch = dispatch;
    this.carriers = carriers;
  }

  static Courier of(Database database, Offers offers, LicensingOptions options, InstantSource clock)
      throws IOException {
    List<Carrier> carriers = new ArrayList<>();
    if (options.mail().host() != null) {
      carriers.add(new MailCarrier(options, offers, clock));
    }
    if (options.webhook().url() != null) {
      carriers.add(new WebhookCarrier(options.webhook(), offers, clock));
    }
    return new Courier(new Dispatch(database, options.mail().minInterval(), clock), carriers);
  }

  /** The channels that are configured. */
  public List<Channel> channels() {
    return carriers.stream().map(Carrier::channel).toList();
  }

  /** Delivers in the background until it is closed. */
  public void start() {
    for (Carrier carrier : carriers) {
      threads.add(
          Thread.ofPlatform()
              .name("outbox-" + carrier.channel())
              .daemon()
              .start(() -> serve(carrier)));
    }
  }

  /**
   * Instead of {@link #start}: delivers what is due, without waiting for more notices to gather. A
   * channel that cannot be reached is given up at once.
   */
  public void flush() throws IOException {
    dispatch.stopGathering();
    for (Carrier carrier : carriers) {
      drain(carrier);
    }
  }

  /** Mails or webhooks that the other side has taken from this courier. */
  public long sent(Channel channel) {
    return sent.getOrDefault(channel, 0L);
  }

  /** Attempts of this courier that did not succeed. */
  public long failures(Channel channel) {
    return failures.getOrDefault(channel, 0L);
  }

  private void serve(Carrier carrier) {
    long pause = POLL.toMillis();
    try {
      do {
        boolean healthy = false;
        try {
          healthy = drain(carrier);
        } catch (IOException | RuntimeException e) {
          failed(carrier.channel(), e instanceof IOException ? "" + e.getMessage() : e.toString());
        }
        pause = healthy ? POLL.toMillis() : Math.min(2 * pause, LONGEST_PAUSE.toMillis());
      } while (!closing.await(pause, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** False if the other side cannot be reached, so that the rest is not tried in vain. */
  private boolean drain(Carrier carrier) throws IOException {
    Channel channel = carrier.channel();
    try {
      while (closing.getCount() > 0) {
        Dispatch.Claim claim = dispatch.claim(channel).orElse(null);
        if (claim == null) {
          break;
        }
        Attempt attempt = carrier.send(claim.parcel());
        dispatch.book(claim, attempt);
        if (attempt.result() == Attempt.Result.SENT) {
          sent.merge(channel, 1L, Long::sum);
          if (lastFailure.remove(channel) != null) {
            LOG.info("{} is delivered again", channel);
          }
        } else {
          failed(channel, attempt.cause());
        }
        if (attempt.result() == Attempt.Result.UNREACHABLE) {
          return false;
        }
      }
      return true;
    } finally {
      carrier.rest();
    }
  }

  private void failed(Channel channel, String cause) {
    failures.merge(channel, 1L, Long::sum);
    if (!cause.equals(lastFailure.put(channel, cause)) && closing.getCount() > 0) {
      LOG.warn("cannot deliver {}: {}. It stays in the outbox", channel, cause);
    }
  }

  /** Waits a moment for what is on its way. What takes longer is sent again by the next courier. */
  @Override
  public void close() {
    closing.countDown();
    try {
      for (Thread thread : threads) {
        thread.join(GRACE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
