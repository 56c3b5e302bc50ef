package org.soundtoll.daemon.ledger;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.soundtoll.licensing.Sink;
import picocli.CommandLine.Option;

/** CSV on standard output. */
final class CsvOutput {
  @Option(
      names = "--bom",
      description = "Start CSV with a byte-order mark, without which Excel garbles accents.")
  private boolean bom;

  void print(Sink<Appendable> table) throws IOException {
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(
                new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8),
            1 << 16);
    out.write(bom ? "\ufeff" : "");
    table.accept(out);
    out.flush();
  }
}
