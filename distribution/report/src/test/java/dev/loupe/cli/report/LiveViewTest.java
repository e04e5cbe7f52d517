package dev.loupe.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.InputException;
import dev.loupe.testkit.Samples;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LiveViewTest {
    @AutoClose
    private final LiveView view = new LiveView("walk", Samples.ALL_ROUND, 0);

    private final URI address = URI.create(view.address());

    private String statusOf(String request, String host) throws IOException {
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII).substring(9);
        }
    }

    @Test
    void onlyItsOwnPageIsServedAndOnlyUnderALocalName() throws IOException {
        assertThat(address.getHost()).isEqualTo("127.0.0.1");
        assertThat(statusOf("GET /", "localhost:1")).isEqualTo("200");
        assertThat(statusOf("GET /", "127.0.0.1.example")).isEqualTo("403");
        assertThat(statusOf("POST /data", "localhost")).isEqualTo("405");
        for (String path : List.of("/../pom.xml", "/page.css", "/data/x")) {
            assertThat(statusOf("GET " + path, "localhost")).isEqualTo("404");
        }
    }

    @Test
    void aPortInUseIsNamed() {
        assertThatThrownBy(() -> new LiveView("again", Samples.ALL_ROUND, address.getPort()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("on port " + address.getPort());
    }

    @Test
    void noFinalReportIsMadeWhenNobodyWatches() {
        view.finish(() -> {
            throw new AssertionError("the report was made");
        });
    }
}
