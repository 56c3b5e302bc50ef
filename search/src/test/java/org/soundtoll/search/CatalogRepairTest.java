package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.soundtoll.search.SyntheticTracks.snippet;
import static org.soundtoll.search.SyntheticTracks.track;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogRepairTest {
  private static final SearchOptions OPTIONS = SearchOptions.defaults();
  private static final int TRACKS = 10;
  private static final int REMOVED = 7;

  @TempDir Path folder;

  @BeforeEach
  void fill() throws IOException {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      CatalogWriter writer = catalog.writer();
      for (int i = 0; i < TRACKS; i++) {
        writer.put("t" + i, "", track(i, 300));
      }
      writer.setPreferred("t0", true);
      writer.commit();
      writer.remove("t" + REMOVED);
      writer.commit();
    }
  }

  private Path file(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(suffix)).findAny().orElseThrow();
    }
  }

  private static void flip(Path file, int offset) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[Math.floorMod(offset, bytes.length)] ^= 0x10;
    Files.write(file, bytes);
  }

  private List<Integer> tracksFound() throws IOException {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      return Stream.iterate(0, i -> i < TRACKS, i -> i + 1)
          .filter(i -> !catalog.nominate(snippet(track(i, 300), 500)).isEmpty())
          .toList();
    }
  }

  private void assertRebuildRestoresAll() throws IOException {
    assertThat(CatalogRepair.rebuild(folder, OPTIONS))
        .isEqualTo(new CatalogRepair.Rebuilt(TRACKS - 1, List.of()));
    assertThat(CatalogRepair.verify(folder)).isEmpty();
    assertThat(tracksFound()).hasSize(TRACKS - 1).doesNotContain(REMOVED);
  }

  @ParameterizedTest
  @ValueSource(strings = {".index", ".tracks", "manifest"})
  void verifyNamesTheFileWhicheverBitFlipped(String suffix) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Path file = file(suffix);
    for (int trial = 0; trial < 250; trial++) {
      int offset = trial < 128 ? trial : random.nextInt();
      flip(file, offset);
      assertThat(CatalogRepair.verify(folder)).singleElement().asString().startsWith(file + ": ");
      flip(file, offset);
    }
    assertThat(CatalogRepair.verify(folder)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"flipped", "cut", "emptied", "deleted"})
  void aDamagedIndexIsRefusedAndThenRestored(String damage) throws IOException {
    Path index = file(".index");
    switch (damage) {
      case "flipped" -> flip(index, 5000);
      case "cut" -> Files.write(index, Arrays.copyOf(Files.readAllBytes(index), 5000));
      case "emptied" -> Files.write(index, new byte[0]);
      default -> Files.delete(index);
    }
    assertThatThrownBy(() -> Catalog.open(folder, OPTIONS))
        .hasMessageContaining(index.toString())
        .hasMessageContaining("catalog rebuild");
    assertRebuildRestoresAll();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 30, -1, -100})
  void damageOutsideTheRecordsLosesNoTrack(int offset) throws IOException {
    flip(file(".tracks"), offset);
    flip(file("manifest"), offset);
    assertRebuildRestoresAll();
  }

  @Test
  void aDamagedRecordLosesOnlyItsTrackAndRevivesNone() throws IOException {
    flip(file(".tracks"), 6000);
    CatalogRepair.Rebuilt rebuilt = CatalogRepair.rebuild(folder, OPTIONS);
    assertThat(rebuilt.losses()).singleElement().asString().contains("1 of its 9 tracks are lost");
    assertThat(tracksFound()).containsExactly(0, 1, 3, 4, 5, 6, 8, 9);
  }

  @Test
  void aTrackWithADamagedShiftedStreamIsReportedLost(@TempDir Path other) throws IOException {
    try (Catalog catalog = Catalog.open(other, SearchOptions.defaults())) {
      Waves.put(catalog, Map.of("only", Waves.noise(1, 10)));
    }
    try (var files = Files.newDirectoryStream(other, "*.tracks")) {
      Path tracks = files.iterator().next();
      flip(tracks, (int) Files.size(tracks) / 2);
    }
    assertThat(CatalogRepair.verify(other)).hasSize(1);
    assertThat(CatalogRepair.rebuild(other, SearchOptions.defaults()).losses())
        .singleElement()
        .asString()
        .contains("1 of its 1 tracks are lost");
  }

  @ParameterizedTest
  @ValueSource(ints = {-60, -1, 1, 4096})
  void aManifestThatIsCutOrPaddedStillHasItsFirstCopy(int change) throws IOException {
    byte[] bytes = Files.readAllBytes(file("manifest"));
    Files.write(file("manifest"), Arrays.copyOf(bytes, bytes.length + change));
    assertThat(CatalogRepair.verify(folder)).hasSize(1);
    assertRebuildRestoresAll();
  }

  @Test
  void aRestoreRepairsASegmentThatARunningSearchHasOpen(@TempDir Path backup) throws IOException {
    CatalogBackup.save(folder, backup);
    try (Catalog serving = Catalog.open(folder, OPTIONS)) {
      try (RandomAccessFile tracks = new RandomAccessFile(file(".tracks").toFile(), "rw")) {
        tracks.seek(6000);
        tracks.writeLong(0);
      }
      assertThatThrownBy(() -> serving.fingerprint("t2")).hasMessageContaining("damaged");
      CatalogBackup.restore(backup, folder);
      serving.refresh();
      assertThat(serving.fingerprint("t2").words()).isEqualTo(track(2, 300).words());
    }
  }

  @Test
  void aRestoreThatFailsLeavesTheCatalogueAsItWas(@TempDir Path backup) throws IOException {
    assertThatThrownBy(() -> CatalogBackup.restore(backup, folder))
        .hasMessageContaining("no catalogue");
    CatalogBackup.save(folder, backup);
    try (var indexes = Files.newDirectoryStream(backup, "*.index")) {
      Files.delete(indexes.iterator().next());
    }
    String[] before = folder.toFile().list();
    assertThatThrownBy(() -> CatalogBackup.restore(backup, folder)).isInstanceOf(IOException.class);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
    assertThat(tracksFound()).hasSize(TRACKS - 1);
  }

  @Test
  void aLostManifestIsNeverTakenForAnEmptyCatalogue() throws IOException {
    Files.delete(file("manifest"));
    assertThatThrownBy(() -> Catalog.open(folder, OPTIONS)).hasMessageContaining("it is missing");
    assertThat(CatalogRepair.verify(folder)).hasSize(1);
    assertThat(CatalogRepair.rebuild(folder, OPTIONS).losses())
        .singleElement()
        .asString()
        .contains("may be back");
    assertThat(tracksFound()).hasSize(TRACKS);
  }

  @Test
  void aFileOfANewerVersionIsLeftAlone() throws IOException {
    Path tracks = file(".tracks");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(tracks)).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C crc = new CRC32C();
    crc.update(bytes.putInt(8, 2).array(), 0, 124);
    Files.write(tracks, bytes.putInt(124, (int) crc.getValue()).array());
    assertThatThrownBy(() -> CatalogRepair.rebuild(folder, OPTIONS))
        .hasMessageContaining("format version 2");
    assertThat(tracks).hasBinaryContent(bytes.array());
  }

  @Test
  void aRebuildAppliesANewSpacingUnderARunningSearch() throws IOException {
    try (Catalog serving = Catalog.open(folder, OPTIONS)) {
      assertThat(serving.nominate(snippet(track(0, 300), 100 * 64))).isEmpty();
      CatalogRepair.rebuild(
          folder,
          new SearchOptions(
              Duration.ofSeconds(2), 0, Duration.ofHours(1), SearchOptions.IndexSize.FULL));
      serving.refresh();
      assertThat(serving.nominate(snippet(track(0, 300), 100 * 64))).hasSize(1);
      assertThat(serving.isPreferred("t0")).isTrue();
    }
  }
}
