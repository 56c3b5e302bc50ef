package org.soundtoll.licensing;

import java.time.Duration;

/**
 * What is charged, and for how long it is remembered.
 *
 * @param defaultPriceMinor the price of a track that was given none
 * @param currency of that price, and of a price that names no currency
 * @param minDeliveredShare how much of a track must have reached the receiver
 * @param offerLifetime how long an offer stays open, by the clock and not by the capture
 * @param disputeWindow how much longer than that the receiver's link works
 * @param retention how long a charge names its receiver and keeps its evidence
 */
public record ChargingOptions(
    long defaultPriceMinor,
    String currency,
    double minDeliveredShare,
    Duration offerLifetime,
    Duration disputeWindow,
    Duration retention) {

  public ChargingOptions {
    Money.decimals(currency);
    Settings.require(
        defaultPriceMinor >= 0 && defaultPriceMinor <= Prices.MAX_MINOR,
        "default_price_minor must be from 0 to " + Prices.MAX_MINOR);
    Settings.require(
        minDeliveredShare >= 0.8 && minDeliveredShare <= 1,
        "min_delivered_share must be from 0.8 to 1");
    Settings.requirePositive(offerLifetime, "offer_lifetime");
    Settings.requirePositive(disputeWindow, "dispute_window");
    Settings.requirePositive(retention, "retention");
    Settings.require(
        retention.compareTo(offerLifetime.plus(disputeWindow)) >= 0,
        "retention must be at least offer_lifetime plus dispute_window");
  }

  public static ChargingOptions defaults() {
    return new ChargingOptions(
        99, "EUR", 0.8, Duration.ofDays(30), Duration.ofDays(30), Duration.ofDays(400));
  }

  public Money defaultPrice() {
    return new Money(defaultPriceMinor, currency);
  }
}
