package org.soundtoll.bench.search;

/** Demand in which the track of rank {@code r} is asked for in proportion to {@code 1 / r}. */
record Zipf(int tracks) {
  private static final double EULER = 0.5772156649;

  /** The rank, from 0, below which this share of all demand falls. */
  int rankAt(double quantile) {
    // The harmonic number H(r) is close to ln(r + 1/2) plus Euler's constant.
    double harmonic = quantile * (Math.log(tracks + 0.5) + EULER);
    return Math.clamp((long) Math.ceil(Math.exp(harmonic - EULER) - 0.5) - 1, 0, tracks - 1);
  }
}
