package org.soundtoll.search;

import org.jspecify.annotations.Nullable;

/** A catalogue that can be searched and changed, wherever its tracks are kept. */
public interface TrackStore extends TrackIndex, AutoCloseable {
  CatalogWriter writer();

  /** The digest that the track was added with, or null when it is not in the catalogue. */
  @Nullable String digest(String trackId);

  default boolean contains(String trackId) {
    return digest(trackId) != null;
  }

  /** The number of tracks. */
  int size();

  CatalogStatistics statistics();

  /** With a search that also nominates what differs in up to this share of bits, if it has one. */
  default TrackIndex widened(double maxBitErrorRate) {
    return this;
  }

  @Override
  void close();
}
