package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class ProgressDisplayTest {
    private static String show(boolean terminal) {
        StringWriter text = new StringWriter();
        ProgressDisplay display = new ProgressDisplay(new PrintWriter(text), terminal, OptionalInt.of(2));
        display.advance(false, 0);
        display.warning("careful");
        display.finish();
        return text.toString();
    }

    @Test
    void aTerminalGetsABarAndAPipePlainLines() {
        assertThat(show(true)).contains("\r", "[##########----------] frame 1/2", "warning: careful");
        assertThat(show(false)).contains("frame 1/2", "warning: careful").doesNotContain("\033", "#");
    }
}
