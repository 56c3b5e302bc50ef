package org.soundtoll.search;

import java.io.IOException;
import java.nio.file.Path;
import org.soundtoll.search.store.Copier;

/** Copies a catalogue that is in use. Each method returns the number of tracks. */
public final class CatalogBackup {
  private CatalogBackup() {}

  /** Writes the last commit to a folder of its own, which is a catalogue too. */
  public static int save(Path catalog, Path backup) throws IOException {
    return Copier.copy(catalog, backup, catalog);
  }

  /** Replaces every track, in one commit that an open {@link Catalog} takes up like any other. */
  public static int restore(Path backup, Path catalog) throws IOException {
    return Copier.copy(backup, catalog, catalog);
  }
}
