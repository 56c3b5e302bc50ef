-- Text is compared by its bytes, as in SQLite, whatever the database's own collation. Searches by
-- prefix and the order of pages depend on it.
DO $$
DECLARE
  found record;
BEGIN
  FOR found IN
    SELECT table_name, column_name FROM information_schema.columns
    WHERE table_schema = current_schema() AND data_type = 'text'
  LOOP
    EXECUTE format('ALTER TABLE %I ALTER %I TYPE text COLLATE "C"', found.table_name, found.column_name);
  END LOOP;
END $$;

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'the ledger is append-only';
END $$;

CREATE TRIGGER entry_is_never_changed BEFORE UPDATE OR DELETE OR TRUNCATE ON entry
EXECUTE FUNCTION refuse_change();

CREATE TRIGGER terms_are_never_changed BEFORE UPDATE ON terms
EXECUTE FUNCTION refuse_change();

CREATE TRIGGER charge_keeps_its_terms BEFORE UPDATE OF id, track_id, terms_id, day, offered_at ON charge
EXECUTE FUNCTION refuse_change();

CREATE TRIGGER charge_is_never_deleted BEFORE DELETE OR TRUNCATE ON charge
EXECUTE FUNCTION refuse_change();
