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
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.core.DB;

/**
 * The ledger's database, shared by threads and processes. Writers take turns and readers wait for
 * nobody. A write that returned is on the disk. All that is particular to SQLite or PostgreSQL is
 * in this package.
 */
public final class Database implements AutoCloseable {
  private final Engine engine;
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

  private Database(Engine engine) {
    this.engine = engine;
  }

  /** Opens the file, creating it or bringing its schema up to date first. */
  public static Database open(Path file) throws IOException {
    if (!Files.exists(file)) {
      try {
        createPrivately(file);
      } catch (FileAlreadyExistsException e) {
        LoggerFactory.getLogger(Database.class).debug("another process created {}", file);
      }
    }
    return current(new Sqlite(file.toAbsolutePath()));
  }

  /** Connects to PostgreSQL, creating the tables or bringing them up to date first. */
  public static Database connect(PostgresAddress address, String password, @Nullable Path caFile)
      throws IOException {
    return current(new Postgres(address, password, caFile));
  }

  private static Database current(Engine engine) throws IOException {
    Database database = new Database(engine);
    try {
      if (!Schema.isCurrent(database, engine)) {
        engine.migrate(database);
      }
    } catch (IOException e) {
      database.close();
      throw e;
    }
    return database;
  }

  /** Runs the work on one snapshot. */
  public <T> T read(Work<T> work) throws IOException {
    return transaction(false, work);
  }

  public void scan(Task task) throws IOException {
    read(withoutResult(task));
  }

  /** Commits all of the work, or none of it. */
  public <T> T write(Work<T> work) throws IOException {
    writing.lock();
    try {
      return transaction(true, work);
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
      run(sql -> sql.update("VACUUM INTO ?", target.toAbsolutePath().toString()));
    } catch (SQLException e) {
      IOException failure = Sqlite.explain(e, target);
      Files.deleteIfExists(target);
      throw failure;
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
    String mark = UUID.randomUUID().toString();
    other.change(
        sql -> {
          sql.update("DELETE FROM setting WHERE name = 'restore'");
          sql.update("INSERT INTO setting VALUES ('restore', ?)", mark);
          for (Map.Entry<String, Long> last : given) {
            String update = "UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?";
            if (sql.update(update, last.getValue(), last.getKey()) == 0) {
              sql.update(
                  "INSERT INTO sqlite_sequence VALUES (?, ?)", last.getKey(), last.getValue());
            }
          }
        });
    try (Connection connection = sqlite().source.getConnection()) {
      DB pages = connection.unwrap(SQLiteConnection.class).getDatabase();
      int code = pages.restore("main", other.sqlite().file.toString(), null);
      if (code != SQLiteErrorCode.SQLITE_OK.code) {
        throw DB.newSQLException(code, "the restore failed");
      }
    } catch (SQLException e) {
      throw engine.explain(e);
    }
    // The driver reports success when only the writing side failed.
    if (!read(sql -> sql.exists("SELECT 1 FROM setting WHERE value = ?", mark))) {
      throw new IOException(
          engine + ": the ledger was not restored. The disk may be full, or the ledger locked.");
    }
  }

  /** Whether the failure came from what the file holds, and not from the disk or a lock. */
  public static boolean isDamage(IOException failure) {
    return failure.getCause() instanceof SQLException e
        && List.of(SQLiteErrorCode.SQLITE_NOTADB.code, SQLiteErrorCode.SQLITE_CORRUPT.code)
            .contains(e.getErrorCode() & 0xff);
  }

  /**
   * Empties the write-ahead log, where deleted rows linger. False if a reader kept it in use, and
   * for PostgreSQL, whose own vacuum and log retention decide that.
   */
  public boolean forgetDeleted() throws IOException {
    return engine instanceof Sqlite
        && borrow(
            sql -> {
              // The checkpoint keeps writers out while it waits for readers, so it must not wait
              // long.
              sql.number("PRAGMA busy_timeout = 2000");
              long busy = sql.number("PRAGMA wal_checkpoint(TRUNCATE)").orElse(1L);
              sql.number("PRAGMA busy_timeout = " + Engine.LOCK_TIMEOUT.toMillis());
              return busy == 0;
            });
  }

  /** What is wrong with the file's pages and indexes, if anything. */
  public List<String> damage() throws IOException {
    if (engine instanceof Postgres) {
      return List.of();
    }
    return read(sql -> sql.list("PRAGMA integrity_check(20)", row -> row.getString(1))).stream()
        .filter(finding -> !finding.equals("ok"))
        .toList();
  }

  private Sqlite sqlite() {
    return (Sqlite) engine;
  }

  private <T> T transaction(boolean writes, Work<T> work) throws IOException {
    boolean reused = !idle.isEmpty();
    boolean[] begun = {false};
    Work<T> whole =
        sql -> {
          engine.begin(sql, writes);
          begun[0] = true;
          T result = work.run(sql);
          sql.update("COMMIT");
          return result;
        };
    try {
      return run(whole);
    } catch (SQLException e) {
      if (!reused || begun[0] || !Engine.isLostConnection(e)) {
        throw engine.explain(e);
      }
      // The server has restarted since the idle connections were made.
      discardIdle();
      return borrow(whole);
    }
  }

  /** Runs the work outside any transaction. */
  <T> T borrow(Work<T> work) throws IOException {
    try {
      return run(work);
    } catch (SQLException e) {
      throw engine.explain(e);
    }
  }

  /** A connection that failed is closed, which rolls back whatever state the failure left. */
  private <T> T run(Work<T> work) throws SQLException, IOException {
    if (closed) {
      throw new IOException(engine + ": the ledger is closed");
    }
    Sql sql = idle.pollFirst();
    try {
      if (sql == null) {
        sql = engine.connect();
      }
      T result = work.run(sql);
      if (!closed && idle.size() < engine.maxIdleConnections()) {
        idle.addFirst(sql);
        sql = null;
      }
      return result;
    } finally {
      discard(sql);
    }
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
      LoggerFactory.getLogger(Database.class).warn("cannot close {}: {}", engine, e.getMessage());
    }
  }

  @Override
  public void close() {
    closed = true;
    discardIdle();
  }

  private void discardIdle() {
    for (Sql sql = idle.poll(); sql != null; sql = idle.poll()) {
      discard(sql);
    }
  }
}
