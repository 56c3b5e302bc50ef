package org.soundtoll.search;

import static org.soundtoll.search.SyntheticTracks.track;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The other process of {@link DurabilityTest}. It prints an id once its commit has returned. */
final class WritingProcess {
  static final int WORDS = 300;

  private WritingProcess() {}

  static List<String> command(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-Xmx128m"));
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(WritingProcess.class.getName());
    command.addAll(List.of(arguments));
    return command;
  }

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    switch (arguments[0]) {
      case "add" -> add(folder, Integer.parseInt(arguments[2]), Integer.parseInt(arguments[3]));
      case "rebuild" -> rebuildForEver(folder);
      default -> addToAFullDisk(folder);
    }
  }

  private static void add(Path folder, int first, int count) throws IOException {
    try (Catalog catalog = Catalog.open(folder, SearchOptions.defaults())) {
      CatalogWriter writer = catalog.writer();
      for (int id = first; id < first + count; id++) {
        writer.put(String.valueOf(id), "", track(id, WORDS));
        writer.commit();
        System.out.println(id);
      }
    }
  }

  private static void rebuildForEver(Path folder) throws IOException {
    while (true) {
      CatalogRepair.rebuild(folder, SearchOptions.defaults());
      System.out.println("rebuilt");
    }
  }

  /** Leaves one page more each time, so that every write of a commit and a merge fails once. */
  private static void addToAFullDisk(Path disk) throws IOException {
    for (int pages = 0; pages < 60; pages++) {
      Path folder = disk.resolve("catalog");
      add(folder, 0, 2);
      Path ballast = disk.resolve("ballast");
      Files.write(
          ballast, new byte[(int) Files.getFileStore(disk).getUsableSpace() - 4096 * pages]);
      String outcome = "committed";
      try {
        add(folder, 2, 1);
      } catch (IOException e) {
        outcome = e.getMessage();
      }
      int size = intactSize(folder);
      Files.delete(ballast);
      add(folder, 2, 1);
      System.out.println("outcome " + size + " then " + intactSize(folder) + ": " + outcome);
      try (var files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static int intactSize(Path folder) throws IOException {
    try (Catalog catalog = Catalog.open(folder, SearchOptions.defaults())) {
      return CatalogRepair.verify(folder).isEmpty() ? catalog.size() : -1;
    }
  }
}
