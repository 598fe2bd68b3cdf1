package org.loanscore.expansion;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.junit.jupiter.api.Test;
import org.loanscore.options.UnusableInputException;

class LoopbackServerTest {
  @Test
  void aPortInUseIsRefusedWithTheWayOut() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertThat(refusal(taken.getLocalPort()), containsString("give another --port"));
    }
  }

  @Test
  void aNumberThatIsNoPortIsRefused() {
    assertThat(refusal(65_536), containsString("from 1 to 65535"));
  }

  private static String refusal(int port) {
    ServiceOptions options = PipelineOptionsFactory.as(ServiceOptions.class);
    options.setPort(port);
    return assertThrows(UnusableInputException.class, () -> new LoopbackServer(options))
        .getMessage();
  }
}
