package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.core.DB;

/**
 * The SQLite file, shared by threads and processes. Writers take turns and readers wait for nobody.
 * A write that returned is on the disk. All that is particular to SQLite is in this package.
 */
public final class Database implements AutoCloseable {
  private static final Duration LOCK_TIMEOUT = Duration.ofMinutes(2);
  private static final int CACHE_KIB = 32 * 1024;
  private static final int JOURNAL_KEPT_BYTES = 16 << 20;

  private final Path file;
  private final SQLiteDataSource source;
  private final Deque<Sql> idle = new ConcurrentLinkedDeque<>();
  private final ReentrantLock writing = new ReentrantLock(true);
  private volatile boolean closed;

  /** The body of a transaction. */
  @FunctionalInterface
  public interface Work<T> {
    T run(Sql sql) throws SQLException, IOException;
  }

  /** The body of a transaction that has no result. */
  @FunctionalInterface
  public interface Task {
    void run(Sql sql) throws SQLException, IOException;
  }

  private Database(Path file) {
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

  /** Opens the file, creating it or bringing its schema up to date first. */
  public static Database open(Path file) throws IOException {
    Database database = new Database(file.toAbsolutePath());
    if (!Files.exists(file)) {
      try {
        createPrivately(file);
      } catch (FileAlreadyExistsException e) {
        LoggerFactory.getLogger(Database.class).debug("another process created {}", file);
      }
    }
    try {
      Schema.ensureCurrent(database, database.source, file);
    } catch (IOException e) {
      database.close();
      throw e;
    }
    return database;
  }

  /** Runs the work on one snapshot. */
  public <T> T read(Work<T> work) throws IOException {
    return transaction("BEGIN", work);
  }

  public void scan(Task task) throws IOException {
    read(withoutResult(task));
  }

  /** Commits all of the work, or none of it. */
  public <T> T write(Work<T> work) throws IOException {
    writing.lock();
    try {
      return transaction("BEGIN IMMEDIATE", work);
    } finally {
      writing.unlock();
    }
  }

  public void change(Task task) throws IOException {
    write(withoutResult(task));
  }

  /** Writes one snapshot to a new file while writers go on. */
  public void copyTo(Path target) throws IOException {
    createPrivately(target);
    try {
      borrow(sql -> sql.update("VACUUM INTO ?", target.toAbsolutePath().toString()), target);
    } catch (IOException e) {
      Files.deleteIfExists(target);
      throw e;
    }
    try (var copy = FileChannel.open(target, StandardOpenOption.WRITE)) {
      copy.force(true);
    }
  }

  /**
   * Takes over all of the other's pages in one transaction. Ids go on from the higher of the two.
   */
  public void replaceWith(Database other) throws IOException {
    List<Map.Entry<String, Long>> given =
        read(
            sql ->
                sql.list(
                    "SELECT name, seq FROM sqlite_sequence",
                    row -> Map.entry(row.getString(1), row.getLong(2))));
    other.change(
        sql -> {
          for (Map.Entry<String, Long> last : given) {
            String update = "UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?";
            if (sql.update(update, last.getValue(), last.getKey()) == 0) {
              sql.update(
                  "INSERT INTO sqlite_sequence VALUES (?, ?)", last.getKey(), last.getValue());
            }
          }
        });
    try (Connection connection = source.getConnection()) {
      DB engine = connection.unwrap(SQLiteConnection.class).getDatabase();
      int code = engine.restore("main", other.file.toString(), null);
      if (code != SQLiteErrorCode.SQLITE_OK.code) {
        throw DB.newSQLException(code, "the restore failed");
      }
    } catch (SQLException e) {
      throw explain(e, file);
    }
  }

  /** Whether the failure came from what the file holds, and not from the disk or a lock. */
  public static boolean isDamage(IOException failure) {
    return failure.getCause() instanceof SQLException e
        && List.of(SQLiteErrorCode.SQLITE_NOTADB.code, SQLiteErrorCode.SQLITE_CORRUPT.code)
            .contains(e.getErrorCode() & 0xff);
  }

  /** Empties the write-ahead log, where deleted rows linger. False if a reader kept it in use. */
  public boolean forgetDeleted() throws IOException {
    return borrow(
        sql -> {
          // The checkpoint keeps writers out while it waits for readers, so it must not wait long.
          sql.number("PRAGMA busy_timeout = 2000");
          long busy = sql.number("PRAGMA wal_checkpoint(TRUNCATE)").orElse(1L);
          sql.number("PRAGMA busy_timeout = " + LOCK_TIMEOUT.toMillis());
          return busy == 0;
        },
        file);
  }

  /** What is wrong with the file's pages and indexes, if anything. */
  public List<String> damage() throws IOException {
    return read(sql -> sql.list("PRAGMA integrity_check(20)", row -> row.getString(1))).stream()
        .filter(finding -> !finding.equals("ok"))
        .toList();
  }

  void useWriteAheadLog() throws IOException {
    borrow(sql -> sql.exists("PRAGMA journal_mode = WAL"), file);
  }

  private <T> T transaction(String begin, Work<T> work) throws IOException {
    return borrow(
        sql -> {
          sql.update(begin);
          T result = work.run(sql);
          sql.update("COMMIT");
          return result;
        },
        file);
  }

  /** A connection that failed is closed, which rolls back whatever state the failure left. */
  private <T> T borrow(Work<T> work, Path written) throws IOException {
    if (closed) {
      throw new IOException(file + ": the ledger is closed");
    }
    Sql sql = idle.pollFirst();
    try {
      if (sql == null) {
        sql = new Sql(source.getConnection());
      }
      T result = work.run(sql);
      if (!closed) {
        idle.addFirst(sql);
        sql = null;
      }
      return result;
    } catch (SQLException e) {
      throw explain(e, written);
    } finally {
      discard(sql);
    }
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

  private static Work<Boolean> withoutResult(Task task) {
    return sql -> {
      task.run(sql);
      return true;
    };
  }

  /** Makes an empty file that only its owner can read. */
  public static void createPrivately(Path file) throws IOException {
    Files.createFile(
        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
  }

  private void discard(@Nullable Sql sql) {
    try {
      if (sql != null) {
        sql.close();
      }
    } catch (SQLException e) {
      LoggerFactory.getLogger(Database.class).warn("cannot close {}: {}", file, e.getMessage());
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Sql sql = idle.poll(); sql != null; sql = idle.poll()) {
      discard(sql);
    }
  }
}
