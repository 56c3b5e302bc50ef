package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.text.Normalizer;
import org.soundtoll.search.TrackStore;

/** A track's id as a person typed it. */
final class TypedId {
  private TypedId() {}

  /** The id in the catalogue. An accent may have been typed as a character of its own. */
  static String resolve(String typed, TrackStore catalog) throws IOException {
    String id = catalog.contains(typed) ? typed : Normalizer.normalize(typed, Normalizer.Form.NFC);
    if (!catalog.contains(id)) {
      throw new IOException("no track has the id \"" + id + "\". See 'soundtoll catalog list'.");
    }
    return id;
  }
}
