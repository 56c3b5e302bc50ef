package org.soundtoll.licensing;

import java.math.BigDecimal;
import java.util.Currency;

/**
 * An amount in the minor units of an ISO 4217 currency.
 *
 * @param currency the three-letter code
 */
public record Money(long minor, String currency) {
  /** The amount in major units: 1.29 for 129 cents. */
  public BigDecimal major() {
    return BigDecimal.valueOf(minor, decimals(currency));
  }

  /** As a person reads it: {@code 1.29 EUR}. */
  @Override
  public String toString() {
    return major().toPlainString() + " " + currency;
  }

  static int decimals(String currency) {
    int decimals;
    try {
      decimals = Currency.getInstance(currency).getDefaultFractionDigits();
    } catch (IllegalArgumentException e) {
      decimals = -1;
    }
    if (decimals < 0) {
      throw new IllegalArgumentException(
          "currency \"" + currency + "\" is not an ISO 4217 code such as EUR");
    }
    return decimals;
  }
}
