package org.soundtoll.licensing;

import java.io.IOException;
import org.soundtoll.licensing.sql.Conditions;
import org.soundtoll.licensing.sql.Database;

/** Reads charges and their entries. */
public final class Ledger {
  private final Database database;

  Ledger(Database database) {
    this.database = database;
  }

  /** Gives the charges, oldest first. */
  public void forEachCharge(ChargeFilter filter, Sink<Charge> sink) throws IOException {
    Conditions conditions = filter.conditions();
    database.scan(
        sql ->
            sql.each(
                Journal.SELECT_CHARGES + conditions.where() + " ORDER BY c.id",
                row -> sink.accept(Journal.readCharge(row)),
                conditions.arguments()));
  }
}
