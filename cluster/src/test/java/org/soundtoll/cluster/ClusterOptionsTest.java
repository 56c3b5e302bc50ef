package org.soundtoll.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterOptionsTest {
  private static ClusterOptions withoutTls(String... nodes) {
    ClusterOptions usual = ClusterOptions.defaults();
    return new ClusterOptions(
        List.of(nodes),
        null,
        null,
        null,
        usual.searchTimeout(),
        usual.commandTimeout(),
        usual.failureTimeout(),
        usual.rebalanceAfter(),
        usual.hotAloneFor(),
        usual.maxWaitingBytes(),
        usual.nodeCacheBytes());
  }

  @Test
  void loopbackNeedsNoTlsHoweverItIsWritten() {
    assertThat(withoutTls("127.0.0.2", " LocalHost:5000", "[::1]:6000").addresses())
        .map(NodeAddress::toString)
        .containsExactly("127.0.0.2:47500", "localhost:5000", "[::1]:6000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"192.0.2.1", "0.0.0.0", "[::]", "127.0.0.1.example.net", "node1:5000"})
  void anyOtherAddressNeedsTls(String node) {
    assertThatThrownBy(() -> withoutTls("127.0.0.1", node)).hasMessageContaining("not on loopback");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "::1", "localhost:80", "localhost:65535", "localhost:5000..5009"})
  void whatIsNoAddressIsRefused(String node) {
    assertThatThrownBy(() -> withoutTls(node)).hasMessageContaining("\"" + node + "\"");
  }

  @Test
  void twoNodesCannotShareAPort() {
    assertThatThrownBy(() -> withoutTls("localhost:5001", "localhost:5000"))
        .hasMessageContaining("collides");
  }
}
