package org.soundtoll.protocol.join;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.core.Loop;

/**
 * The objects being joined, for all event loops. The methods that return a body are for a loop to
 * call. All else runs in the sequencer.
 */
public final class Joiner {
  final Loop loop;
  long nowMillis;

  private final ObjectNames objects = new ObjectNames();

  /** The least recently active first. */
  private final LinkedHashSet<JoinedObject> byActivity = new LinkedHashSet<>();

  /** Those that hold bytes, in the same order. */
  private final LinkedHashSet<JoinedObject> holders = new LinkedHashSet<>();

  public Joiner(Loop loop) {
    this.loop = loop;
  }

  /**
   * A body for one range of an object.
   *
   * @param totalBytes the object's length, or -1
   * @param content makes the body that the joined bytes go to
   */
  public Body range(
      Site site,
      ObjectName name,
      long start,
      long length,
      long totalBytes,
      Function<Origin, Body> content) {
    return new PartBody(
        this,
        site,
        length,
        transfer -> ranged(transfer, name, start, totalBytes, content).range(start));
  }

  /**
   * A body for a range that is known only by its request. It starts with the lost header.
   *
   * @param last the last byte that was asked for, or -1 for the rest of the object
   */
  public Body headlessRange(Site site, ObjectName name, long start, long last) {
    return new PartBody(
        this,
        site,
        Long.MAX_VALUE,
        transfer ->
            new HeadlessRange(ranged(transfer, name, start, -1, Origin::open), start, last));
  }

  /** Wraps the body of a whole download, so that ranges can complete it should it break off. */
  public Body resumable(Origin origin, Body body, Supplier<ObjectName> name, long totalBytes) {
    return new Resumable(this, origin, body, name, totalBytes);
  }

  /**
   * A body for one block of a torrent.
   *
   * @param lostBefore bytes of other blocks that the mirror lost with their headers
   */
  public Body block(Site site, ObjectKey key, int piece, int begin, int length, long lostBefore) {
    return new PartBody(
        this,
        site,
        length,
        transfer -> {
          PiecedObject torrent =
              objects.get(key) instanceof PiecedObject known
                  ? touch(known)
                  : add(ObjectName.of(key), new PiecedObject(this, transfer), JoinedFiles::new);
          return torrent.block(piece, begin, length, lostBefore);
        });
  }

  /** A body for one segment of an HLS stream. */
  public Body segment(Site site, SegmentPlace place) {
    return new PartBody(
        this,
        site,
        SegmentedObject.MAX_SEGMENT_BYTES - 1,
        transfer -> {
          boolean opens =
              place.fragmented() ? place.number() == SegmentPlace.INITIALISATION : place.first();
          SegmentedObject stream =
              objects.get(place.stream()) instanceof SegmentedObject known
                      && (known.isOpen() || !opens)
                  ? touch(known)
                  : add(
                      ObjectName.of(place.stream()),
                      new SegmentedObject(this, transfer, place.fragmented()),
                      Origin::open);
          return stream.segment(place, transfer);
        });
  }

  public void tick(long millis) {
    nowMillis = Math.max(nowMillis, millis);
    long timeout = loop.options().joinTimeout().toMillis();
    while (!byActivity.isEmpty()) {
      JoinedObject oldest = byActivity.getFirst();
      if (nowMillis - oldest.lastActiveMillis <= timeout) {
        return;
      }
      if (oldest.isOpen() && oldest.openParts > 0) {
        touch(oldest);
      } else {
        remove(oldest);
      }
    }
  }

  /** Ends every object, as when the capture ends. */
  public void drain() {
    new ArrayList<>(byActivity).forEach(this::remove);
  }

  void adopt(
      ObjectName name,
      Transfer transfer,
      long totalBytes,
      Origin origin,
      Body body,
      long length,
      TransferEnd end) {
    RangedObject object;
    JoinedObject found = objects.find(name);
    if (found instanceof RangedObject known
        && known.isOpen()
        && known.assembly.position() < length) {
      object = rename(known, name, totalBytes);
    } else if (found instanceof RangedObject ahead && ahead.isOpen()) {
      RangedObject apart = new RangedObject(this, transfer, totalBytes);
      guarded(apart, () -> apart.adopt(origin, body, length, end));
      guarded(apart, apart::finish);
      return;
    } else {
      object = add(name, new RangedObject(this, transfer, totalBytes), Origin::open);
    }
    change(object, () -> object.adopt(origin, body, length, end));
  }

  /** Makes a change to an object, and then keeps all within their limits. */
  void change(JoinedObject object, Runnable step) {
    guarded(object, step);
    guarded(object, object::update);
    touch(object);
    if (object.heldBytes() > 0) {
      holders.addLast(object);
    } else {
      holders.remove(object);
    }
    while (loop.counters().get(WireCounter.JOIN_BYTES) > loop.options().maxJoinBytes()
        && !byActivity.isEmpty()) {
      loop.counters().count(WireCounter.MAX_JOIN_BYTES);
      if (holders.isEmpty()) {
        remove(byActivity.getFirst());
      } else {
        JoinedObject idlest = holders.removeFirst();
        guarded(idlest, idlest::abandonHoles);
      }
    }
  }

  private RangedObject ranged(
      Transfer transfer, ObjectName name, long start, long total, Function<Origin, Body> content) {
    // A range from the start, after the object has ended, fetches it anew.
    return objects.find(name) instanceof RangedObject known && (known.isOpen() || start > 0)
        ? rename(touch(known), name, total)
        : add(name, new RangedObject(this, transfer, total), content);
  }

  private RangedObject rename(RangedObject object, ObjectName name, long totalBytes) {
    objects.give(object, name);
    object.learnTotal(totalBytes);
    return object;
  }

  private <T extends JoinedObject> T add(
      ObjectName name, T object, Function<Origin, Body> content) {
    JoinedObject before = objects.find(name);
    if (before != null) {
      remove(before);
    } else if (byActivity.size() >= loop.options().maxJoinedObjects()) {
      JoinedObject oldest = byActivity.getFirst();
      if (oldest.isOpen()) {
        loop.counters().count(WireCounter.MAX_JOINED_OBJECTS);
      }
      remove(oldest);
    }
    object.output.start(content.apply(new Origin(object)));
    objects.give(object, name);
    byActivity.add(object);
    return touch(object);
  }

  private <T extends JoinedObject> T touch(T object) {
    object.lastActiveMillis = nowMillis;
    if (byActivity.contains(object)) {
      byActivity.addLast(object);
    }
    return object;
  }

  private void remove(JoinedObject object) {
    objects.remove(object);
    byActivity.remove(object);
    holders.remove(object);
    guarded(object, object::finish);
  }

  private void guarded(JoinedObject object, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      loop.failed(e);
      object.output.detach();
      object.finish();
    }
  }
}
