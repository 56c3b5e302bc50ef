package org.soundtoll.cluster.call;

/** What a client asks of a node. The numbers of the constants cross the network. */
public enum Operation {
  /** No request. The answer is a {@link Holdings}. */
  STATUS,
  /** The same, once every commit so far is in the node's index. */
  CATCH_UP,
  /** A {@link PackedSnippet}. The answer is {@link Nominations}. */
  NOMINATE,
  /** A track's id. The answer is its record with its stamp for a digest, or empty. */
  FETCH,
  /** A track's id. The answer is its stamp's text, or empty. */
  STAMP
}
