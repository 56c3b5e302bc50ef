package org.soundtoll.licensing;

import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Conditions;

/**
 * Which charges to list. A component that is null leaves none out.
 *
 * @param state without one, every state but {@link ChargeState#FREE}
 * @param receiver a subscriber's id, a mail address or an IP address
 * @param days of the transfers
 */
public record ChargeFilter(
    @Nullable ChargeState state, @Nullable String receiver, @Nullable String trackId, Days days) {

  public static final ChargeFilter ALL = new ChargeFilter(null, null, null, Days.ALL);

  Conditions conditions() {
    Conditions conditions = new Conditions();
    if (state == null) {
      conditions.and("c.state <> 'free'");
    } else {
      // A receiver or a track has far fewer charges than a state: keep the planner off its index.
      conditions.and(
          receiver == null && trackId == null ? "c.state = ?" : "c.state || '' = ?", state);
    }
    if (receiver != null) {
      conditions.and(
          "c.id IN (SELECT id FROM charge WHERE receiver_key = ? OR address_key = ?)",
          Charging.subscriberKey(receiver),
          addressKey(receiver));
    }
    if (days.last() != null) {
      // A page is read from the newest charge down. This starts it where the days end.
      Conditions within = days.restrict(new Conditions(), "day");
      conditions.and(
          "c.id <= (SELECT max(id + 0) FROM charge" + within.where() + ")", within.arguments());
    }
    return days.restrict(conditions.andIfGiven("c.track_id = ?", trackId), "c.day");
  }

  static String addressKey(String address) {
    try {
      return Network.parse(address).key();
    } catch (IllegalArgumentException e) {
      return Holders.mailKey(address);
    }
  }
}
