package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Copies a SQLite ledger's tables into PostgreSQL, and seals the file. */
public final class Transplant {
  /** In the order of their creation, so a table comes after those that it refers to. */
  private static final String TABLES =
      "SELECT name FROM sqlite_schema WHERE type = 'table'"
          + " AND name NOT LIKE 'sqlite%' AND name <> 'flyway_schema_history' ORDER BY rowid";

  private static final int ROWS_PER_INSERT = 500;

  private Transplant() {}

  /**
   * @param source in a write transaction, which keeps the file's other writers out meanwhile
   */
  public static Map<String, Long> move(Sql source, Database to) throws SQLException, IOException {
    if (wasMoved(source)) {
      throw new IOException("this ledger was moved already");
    }
    List<String> tables = source.list(TABLES, row -> row.getString(1));
    for (String table : tables) {
      for (String change : List.of("INSERT", "UPDATE", "DELETE")) {
        source.update(
            "CREATE TRIGGER moved_%2$s_%1$s BEFORE %2$s ON %1$s BEGIN".formatted(table, change)
                + " SELECT RAISE(ABORT, 'the ledger has moved to PostgreSQL: set database.url');"
                + " END");
      }
    }
    return to.write(target -> copyAll(tables, source, target));
  }

  public static boolean wasMoved(Sql source) throws SQLException {
    return source.exists("SELECT 1 FROM sqlite_schema WHERE name = 'moved_INSERT_entry'");
  }

  private static Map<String, Long> copyAll(List<String> tables, Sql source, Sql target)
      throws SQLException, IOException {
    Map<String, Long> rows = new LinkedHashMap<>();
    // A sensor that has merely started against the database may have left these.
    target.update("DELETE FROM setting");
    target.update("DELETE FROM radius_break");
    for (String table : tables) {
      if (target.exists("SELECT 1 FROM " + table + " LIMIT 1")) {
        throw new IOException(
            "the database has rows in \"" + table + "\", and only an empty one can take a ledger");
      }
      rows.put(table, copy(table, source, target));
    }
    source.each(
        "SELECT name, seq FROM sqlite_sequence WHERE seq > 0",
        last ->
            target.exists(
                "SELECT setval(pg_get_serial_sequence(?, 'id'), ?)",
                last.getString(1),
                last.getLong(2)));
    return rows;
  }

  private static long copy(String table, Sql source, Sql target) throws SQLException, IOException {
    List<String> columns =
        source.list("SELECT name FROM pragma_table_info(?)", row -> row.getString(1), table);
    List<@Nullable Object> batch = new ArrayList<>();
    source.each(
        "SELECT * FROM " + table,
        row -> {
          addValues(row, columns, batch);
          if (batch.size() == ROWS_PER_INSERT * columns.size()) {
            insert(table, columns, batch, target);
          }
        });
    insert(table, columns, batch, target);
    String count = "SELECT count(*) FROM " + table;
    long rows = source.number(count).orElseThrow();
    if (rows != target.number(count).orElseThrow()) {
      throw new IOException("rows of \"" + table + "\" did not arrive. Nothing was moved.");
    }
    return rows;
  }

  private static void addValues(ResultSet row, List<String> columns, List<@Nullable Object> batch)
      throws SQLException {
    for (String column : columns) {
      batch.add(row.getObject(column));
    }
  }

  private static void insert(
      String table, List<String> columns, List<@Nullable Object> values, Sql target)
      throws SQLException {
    if (!values.isEmpty()) {
      String row = "(" + String.join(",", Collections.nCopies(columns.size(), "?")) + ")";
      String rows = String.join(",", Collections.nCopies(values.size() / columns.size(), row));
      target.update(
          "INSERT INTO " + table + " (" + String.join(",", columns) + ") VALUES " + rows,
          values.toArray());
      values.clear();
    }
  }
}
