package org.soundtoll.daemon.web;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Headers;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LoginTest {
  private static final String PASSWORD = "long enough to pass";

  private Instant now = Instant.EPOCH;
  private final Login login = new Login(PASSWORD, () -> now);

  LoginTest() throws IOException {}

  private static Request request(String client, String header, String value) {
    return new Request(
        "GET",
        "/",
        Headers.of(header, value),
        InetAddress.ofLiteral(client),
        Map.of("password", PASSWORD),
        "");
  }

  @Test
  void tenWrongPasswordsShutOutTheirAddressForAMinute() {
    Request right = request("192.0.2.1", "Authorization", "Bearer " + PASSWORD);
    for (int i = 0; i < 10; i++) {
      assertThatThrownBy(() -> login.require(request("192.0.2.1", "Authorization", "Bearer no")))
          .hasMessage("the password is wrong");
    }

    assertThatThrownBy(() -> login.require(right)).hasMessageStartingWith("too many");
    login.require(request("192.0.2.2", "Authorization", "Bearer " + PASSWORD));
    now = now.plusSeconds(60);
    assertThatCode(() -> login.require(right)).doesNotThrowAnyException();
  }

  @Test
  void aSessionEndsAfterTwelveHours() throws IOException {
    Response response =
        login.routes().getFirst().handler().handle(request("192.0.2.1", "Accept", "*/*"));
    Request later =
        request(
            "192.0.2.1",
            "Cookie",
            "other=1; " + response.headers().get("Set-Cookie").split(";")[0]);
    login.require(later);
    now = now.plus(Duration.ofHours(12));

    assertThatThrownBy(() -> login.require(later)).hasMessageStartingWith("log in");
  }

  @Test
  void aShortPasswordIsRefused() {
    assertThatThrownBy(() -> new Login("admin", () -> now))
        .hasMessageContaining("at least 12 characters");
  }
}
