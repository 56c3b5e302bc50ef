package org.soundtoll.daemon.web;

import java.io.IOException;
import java.util.List;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Offers;

/** The operator's rulings. */
record DisputesSection(Licensing licensing) implements Section {
  @Override
  public Page page() {
    return new Page(
        "disputes", "Disputes", "Nothing is owed while a charge is disputed. In doubt, cancel it.");
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.post(
                "/api/charges/{id}/rulings",
                "Cancels a charge, or rejects its dispute. The receiver is told the remark.",
                Schema.of("remark? ruling:" + Request.choices(Offers.Ruling.class)))
            .returns(ChargesSection.CHARGE, this::settle));
  }

  private Response settle(Request request) throws IOException {
    long id = ChargesSection.charge(licensing, request).id();
    Offers.Ruling ruling = request.requiredChoice("ruling", Offers.Ruling.class);
    try {
      Charge settled = licensing.offers().settle(id, ruling, request.text("remark"));
      return Response.json(json -> LedgerJson.charge(json, settled));
    } catch (Offers.RulingException e) {
      throw new Refusal(409, String.valueOf(e.getMessage()));
    }
  }
}
