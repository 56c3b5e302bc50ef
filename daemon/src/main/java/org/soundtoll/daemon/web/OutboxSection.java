package org.soundtoll.daemon.web;

import java.io.IOException;
import java.util.List;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Outbox;

/** Mail and webhooks. */
record OutboxSection(Licensing licensing) implements Section {
  private static final Schema KIND =
      Schema.of("channel:" + Request.choices(Outbox.Channel.class))
          .and("state:" + Request.choices(Outbox.State.class));
  private static final Schema MESSAGE =
      KIND.and("id:integer message_id charge:integer subscriber? attempts:integer last_error?")
          .and("created_at:date-time due_at:date-time");
  private static final Schema MOVED = Schema.of("messages:integer");

  @Override
  public Page page() {
    return new Page("outbox", "Outbox", "Mail to subscribers and webhooks to the billing system.");
  }

  @Override
  public List<Route> routes() {
    Outbox outbox = licensing.outbox();
    return List.of(
        Route.get("/api/outbox", "Messages, newest first.")
            .query("state", Request.choices(Outbox.State.class), "Default: any.")
            .pages(
                MESSAGE,
                LedgerJson::message,
                Outbox.Message::id,
                (request, limit) ->
                    outbox.messages(
                        request.choice("state", Outbox.State.class),
                        request.number("after"),
                        limit)),
        Route.get("/api/outbox/backlog", "How many messages are not sent yet.")
            .returns(
                Schema.EMPTY.list("items", KIND.and("messages:integer last_error?")),
                _ -> backlog()),
        Route.post("/api/outbox/retry", "Makes the messages that failed due now.", Schema.EMPTY)
            .returns(MOVED, _ -> moved(outbox.retry())),
        Route.post("/api/outbox/release", "Lets go what a replay held back.", Schema.EMPTY)
            .returns(MOVED, _ -> moved(outbox.release())));
  }

  private Response backlog() throws IOException {
    List<Outbox.Backlog> backlog = licensing.outbox().backlog();
    return Response.json(
        json ->
            LedgerJson.array(
                json,
                "items",
                backlog,
                (_, each) -> {
                  json.writeStringField("channel", each.channel().toString());
                  json.writeStringField("state", each.state().toString());
                  json.writeNumberField("messages", each.messages());
                  LedgerJson.optional(json, "last_error", each.lastError());
                }));
  }

  private static Response moved(int messages) {
    return Response.json(json -> json.writeNumberField("messages", messages));
  }
}
