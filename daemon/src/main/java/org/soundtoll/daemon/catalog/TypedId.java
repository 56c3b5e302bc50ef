package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.text.Normalizer;
import org.soundtoll.search.TrackStore;

/** A track's id as a person typed it. */
final class TypedId {
  private TypedId() {}

  /** An accent may have been typed as a character of its own. */
  static String spelling(String typed, TrackStore catalog) {
    return catalog.contains(typed) ? typed : Normalizer.normalize(typed, Normalizer.Form.NFC);
  }

  /** The id in the catalogue. */
  static String resolve(String typed, TrackStore catalog) throws IOException {
    String id = spelling(typed, catalog);
    if (!catalog.contains(id)) {
      throw new IOException("no track has the id \"" + id + "\". See 'soundtoll catalog list'.");
    }
    return id;
  }
}
