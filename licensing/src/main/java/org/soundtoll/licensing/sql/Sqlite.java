package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.Map;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteErrorCode;

/** A ledger in a file, for the processes of one machine. */
final class Sqlite implements Engine {
  private static final int CACHE_KIB = 32 * 1024;
  private static final int JOURNAL_KEPT_BYTES = 16 << 20;

  final Path file;
  final SQLiteDataSource source;

  Sqlite(Path file) {
    this.file = file;
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout((int) LOCK_TIMEOUT.toMillis());
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setCacheSize(-CACHE_KIB);
    config.setJournalSizeLimit(JOURNAL_KEPT_BYTES);
    config.enforceForeignKeys(true);
    config.setGetGeneratedKeys(false);
    config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
    source = new SQLiteDataSource(config);
    source.setUrl("jdbc:sqlite:" + file.toUri());
  }

  @Override
  public Sql connect() throws SQLException {
    return new Sql(source.getConnection());
  }

  @Override
  public void begin(Sql sql, boolean writing) throws SQLException {
    sql.update(writing ? "BEGIN IMMEDIATE" : "BEGIN");
  }

  @Override
  public boolean hasTable(Sql sql, String name) throws SQLException {
    return sql.exists("SELECT 1 FROM sqlite_schema WHERE name = ?", name);
  }

  @Override
  public void migrate(Database database) throws IOException {
    // Flyway has no lock for SQLite, and a file lock does not exclude this process's own threads.
    synchronized (Sqlite.class) {
      Path lock = file.resolveSibling(file.getFileName() + ".lock");
      try (FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        if (!Schema.isCurrent(database, this)) {
          database.borrow(sql -> sql.exists("PRAGMA journal_mode = WAL"));
          Migration.run(
              this,
              source,
              "sqlite",
              Map.of("serial", "INTEGER PRIMARY KEY AUTOINCREMENT", "clustered", "WITHOUT ROWID"));
        }
      }
    }
  }

  @Override
  public IOException explain(SQLException failure) {
    return explain(failure, file);
  }

  static IOException explain(SQLException e, Path file) {
    SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xff);
    if (code == SQLiteErrorCode.SQLITE_FULL || file.toFile().getUsableSpace() == 0) {
      return new IOException(
          file
              + ": the disk is full. The change was not made, and the ledger is intact. Free some space and try again.",
          e);
    }
    String cause =
        switch (code) {
          case SQLITE_BUSY ->
              "another process has kept the ledger locked for " + LOCK_TIMEOUT.toSeconds() + " s";
          case SQLITE_NOTADB, SQLITE_CORRUPT ->
              "the ledger is damaged, or is not a ledger. Restore it from a backup";
          case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
              "cannot open the ledger for writing. Check the owner of the file and its folder";
          case SQLITE_IOERR ->
              "the disk refused a read or a write. It may be full, over a quota or failing";
          default -> String.valueOf(e.getMessage());
        };
    return new IOException(file + ": " + cause, e);
  }

  @Override
  public String toString() {
    return file.toString();
  }
}
