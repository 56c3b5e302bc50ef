package org.soundtoll.daemon.web;

import java.util.List;

/** A page of the console, and the routes behind it. {@link Console} lists the sections. */
interface Section {
  Page page();

  List<Route> routes();

  /**
   * What the browser shows. A page with tables needs no script. One without is drawn by {@code
   * console/NAME.js}.
   *
   * @param name in the address
   */
  record Page(String name, String title, String about, List<Table> tables) {
    Page(String name, String title, String about, Table... tables) {
      this(name, title, about, List.of(tables));
    }
  }

  /**
   * The items of a paged route.
   *
   * @param title may be empty
   * @param empty what to say when there are no items
   * @param inputs one for each parameter that the operator can set. While a required one is empty,
   *     nothing is fetched
   */
  record Table(String title, String path, String empty, List<Input> inputs, List<Column> columns) {}

  /** A text field for a parameter of the route. */
  record Input(String name, String label, boolean required) {}

  /**
   * A column of a table.
   *
   * @param field of an item, with dots between nested names
   * @param format {@code text}, {@code code}, {@code count}, {@code percent}, {@code seconds},
   *     {@code time}, {@code link} or {@code money}
   */
  record Column(String heading, String field, String format) {}
}
