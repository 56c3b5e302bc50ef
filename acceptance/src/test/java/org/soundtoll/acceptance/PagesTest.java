package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.Offer;

/** The receiver's page and the console in Chromium. */
class PagesTest {
  @TempDir static Path folder;
  private static Shop shop;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser();
    shop = new Shop(folder);
  }

  @AfterAll
  static void stop() throws Exception {
    try (var _ = shop) {
      if (browser != null) {
        browser.close();
      }
    }
  }

  private static void assertSound(String name) throws Exception {
    browser.screenshot(name);
    assertThat(
            browser.evaluate(
                "document.querySelectorAll('main :is(img, s, u, [href^=javascript])').length"))
        .as("markup that came alive on " + name)
        .isEqualTo(0L);
    assertThat(
            browser.evaluate(
                "document.documentElement.scrollWidth - document.documentElement.clientWidth"))
        .as("pixels beyond the edge of " + name)
        .isEqualTo(0L);
    assertThat(
            browser.evaluate(
                "performance.getEntriesByType('resource').filter(r => !r.name.startsWith(origin)).length"))
        .as("requests to other sites from " + name)
        .isEqualTo(0L);
    assertThat(browser.complaints()).as(name).isEmpty();
  }

  private static void logIn() {
    browser.bePhone(false);
    browser.open(shop.console);
    browser.find("input[type=password]").sendKeys(Web.PASSWORD + "\n");
    browser.find("h2", "Recent matches");
    browser.complaints();
  }

  private static void logOut() {
    browser.find("button", "Log out").click();
    browser.find("input[type=password]");
    browser.complaints();
  }

  @Test
  void aReceiverAcceptsDeclinesAndDisputesOnAPhoneWithoutJavaScript() throws Exception {
    Charge first = shop.offer();
    Charge second = shop.offer();
    browser.bePhone(true);

    browser.open(shop.link(first));
    assertThat(browser.find("h1").getText()).isEqualTo(Shop.MARKUP);
    assertThat(browser.find("main").getText())
        .contains("Example <i>Net</i>", "was mailed to " + first.receiver());
    assertSound("offer");
    assertThat(shop.state(first)).isEqualTo("offered");
    browser.find("button", "Accept and pay 1.250 IQD").click();
    browser.find("p", "Accepted.");
    assertThat(shop.state(first)).isEqualTo("accepted");

    browser.find("summary").click();
    browser.find("textarea").sendKeys("Nicht für mich: " + Shop.MARKUP);
    browser.find("button", "Dispute").click();
    assertThat(browser.find("q").getText()).isEqualTo("Nicht für mich: " + Shop.MARKUP);
    assertSound("offer-disputed");

    browser.open(shop.link(second));
    browser.find("button", "Decline").click();
    browser.find("p", "Declined.");
    assertThat(shop.state(second)).isEqualTo("declined");
  }

  @Test
  void everyPageOfTheConsoleShowsMarkupAsText() throws Exception {
    Charge charge = shop.offer();
    logIn();
    assertThat(browser.find(".spark circle")).isNotNull();

    for (String page : new String[] {"Overview", "Matches", "Charges", "Reports", "Catalogue"}) {
      browser.find("nav/a", page).click();
      browser.find("h1", page);
      browser.find("main", Shop.MARKUP);
      assertSound(page);
    }
    assertThat(browser.find("tbody").getText()).contains("1.250 IQD", "150 JPY", "1.29 EUR");
    browser.find("input[name=search]").sendKeys("NIGHT");
    assertThat(browser.find("tbody tr:only-child").getText()).startsWith("Night Packets");
    browser.find("nav/a", "Outbox").click();
    browser.find("a", "No. " + charge.id()).click();
    browser.find("dd", charge.receiver());
    assertSound("Charge");
    logOut();
  }

  @Test
  void theOperatorSettlesADisputeAndTheReceiverReadsTheRuling() throws Exception {
    Charge charge = shop.offer();
    shop.books
        .offers()
        .answer(shop.books.offers().token(charge), Offer.Answer.DISPUTE, Shop.MARKUP);
    logIn();

    browser.find("nav/a", "Disputes").click();
    browser.find("td", Shop.MARKUP);
    assertSound("Disputes");
    browser.find("input[name=remark]").sendKeys("Our <u>mistake</u>");
    browser.find("button", "Cancel the charge").click();
    browser.find("td", "Our <u>mistake</u>");
    logOut();

    browser.open(shop.link(charge));
    assertThat(browser.find("main").getText()).contains("Withdrawn.", "Our <u>mistake</u>");
  }

  @Test
  void aWrongPasswordIsSaidToBeWrong() {
    browser.bePhone(false);
    browser.open(shop.console);
    browser.find("input[type=password]").sendKeys("something else\n");

    assertThat(browser.find("[role=alert]").getText()).isEqualTo("The password is wrong");
    browser.complaints();
  }
}
