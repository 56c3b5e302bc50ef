package org.soundtoll.search;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.soundtoll.search.store.Rebuilder;
import org.soundtoll.search.store.Verifier;

/** Finds and repairs damage in a catalogue's folder, also when {@link Catalog} cannot open it. */
public final class CatalogRepair {
  private CatalogRepair() {}

  /**
   * What a rebuild did.
   *
   * @param tracks in the catalogue now
   * @param losses a line for each thing that could not be restored
   */
  public record Rebuilt(int tracks, List<String> losses) {}

  /** Tests every checksum, and returns a line for each damaged file. */
  public static List<String> verify(Path folder) throws IOException {
    return Verifier.verify(folder);
  }

  /** Makes the index anew from the stored fingerprints, and keeps every track that is intact. */
  public static Rebuilt rebuild(Path folder, SearchOptions options) throws IOException {
    Rebuilder rebuilder = new Rebuilder(folder, options.plan());
    List<String> losses = List.copyOf(rebuilder.rebuild());
    return new Rebuilt(rebuilder.tracks(), losses);
  }
}
