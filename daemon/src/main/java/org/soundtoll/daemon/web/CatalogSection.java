package org.soundtoll.daemon.web;

import java.util.List;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Terms;

/** The search of the catalogue. A model for a page that is only a table. */
record CatalogSection(Licensing licensing) implements Section {
  @Override
  public Page page() {
    return new Page(
        "catalog",
        "Catalogue",
        "The tracks that are recognised, and today's terms for each.",
        new Table(
            "",
            "/api/tracks",
            "No track was found.",
            List.of(new Input("search", "Title, artist, id or ISRC", false)),
            List.of(
                new Column("Title", "title", "text"),
                new Column("Artist", "artist", "text"),
                new Column("Id", "id", "code"),
                new Column("ISRC", "isrc", "code"),
                new Column("Rights holder", "rights_holder", "text"),
                new Column("Licence", "license_url", "link"),
                new Column("Price", "price_minor", "money"))));
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/api/tracks", "Tracks and their terms, by id.")
            .query("search", "string", "Part of a title, artist or id, or an ISRC.")
            .pages(
                ChargesSection.TRACK.and("price_minor:integer currency"),
                LedgerJson::terms,
                Terms::trackId,
                (request, limit) ->
                    licensing
                        .tracks()
                        .search(request.text("search"), request.text("after"), limit)));
  }
}
