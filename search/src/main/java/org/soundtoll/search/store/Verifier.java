package org.soundtoll.search.store;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads every byte of a commit. It takes no lock, so writers go on meanwhile. */
public final class Verifier {
  private final Folder folder;
  private final List<String> findings = new ArrayList<>();

  private Verifier(Folder folder) {
    this.folder = folder;
  }

  /** A line for each damaged file. */
  public static List<String> verify(Path path) throws IOException {
    Folder folder = new Folder(path);
    try {
      while (true) {
        Manifest manifest = folder.readManifest();
        Verifier verifier = new Verifier(folder);
        verifier.check(manifest);
        // Files go missing for a good reason when a merge replaces them.
        if (verifier.findings.isEmpty() || manifest.equals(folder.readManifest())) {
          return verifier.findings;
        }
      }
    } catch (DamagedFileException e) {
      return List.of(e.finding());
    }
  }

  private void check(Manifest manifest) throws IOException {
    Path path = folder.manifestPath();
    if (Files.exists(path) && !Arrays.equals(Files.readAllBytes(path), manifest.encode())) {
      findings.add(path + ": one of its two copies is damaged");
    }
    for (Manifest.Entry entry : manifest.entries()) {
      try (Arena arena = Arena.ofConfined()) {
        SealedFile tracks = intact(entry.trackFile(), SealedFile.Kind.TRACKS, arena);
        SealedFile index = intact(entry.indexFile(), SealedFile.Kind.INDEX, arena);
        if (tracks != null
            && index != null
            && !new IndexFile(index).isDerivedFrom(new TrackFile(tracks))) {
          findings.add(index.path() + ": it is the index of other tracks");
        }
      }
    }
  }

  private @Nullable SealedFile intact(String name, SealedFile.Kind kind, Arena arena)
      throws IOException {
    try {
      SealedFile file = SealedFile.open(folder.resolve(name), kind, arena);
      file.verify();
      return file;
    } catch (DamagedFileException e) {
      findings.add(e.finding());
      return null;
    }
  }
}
