package dev.loupe.api.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimestampsTest {
    private static Timestamps of(String heading, double first, double step) {
        return Timestamps.of(
                "file",
                heading,
                IntStream.range(0, 9).mapToDouble(i -> first + i * step).toArray());
    }

    @Test
    void everyUnitIsToldApartOnEveryClock() {
        // Nanoseconds at 1700 s after boot have the size of a date in milliseconds, and microseconds that of one in
        // seconds.
        for (double start : new double[] {0, 1.7, 1700, 5321, 1.7e9}) {
            for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000) {
                Timestamps times = of("", start * perSecond, perSecond / 30);
                assertThat(times.seconds()[3])
                        .as("%s s, %s a second", start, perSecond)
                        .isCloseTo(start + 0.1, within(1e-6));
                assertThat(times.doubt()).isEmpty();
            }
        }
    }

    @Test
    void whatFitsTwoUnitsIsDoubtedUnlessAHeadingOrADateDecides() {
        assertThat(of("", 0, 10).doubt().orElseThrow()).contains("read as milliseconds");
        assertThat(of("", 0, 5).doubt().orElseThrow()).contains("read as seconds");
        assertThat(of("time [s]", 0, 10).seconds()[1]).isEqualTo(10);
        assertThat(of("time_ms,x", 0, 5).seconds()[1]).isEqualTo(0.005);
        assertThat(of("", 1.7e9, 600).seconds()[1]).isEqualTo(1.7e9 + 600);
        assertThat(of("", 1.7e9, 86_400).seconds()[1]).isEqualTo(1.7e9 + 86_400);
        assertThat(of("timestamp [ns]", 1.7e9, 0.05).seconds()[0]).isEqualTo(1.7e9);
    }

    @Test
    void aSpreadsheetsErrorIsNoComment() {
        assertThatThrownBy(() -> new TextFile("file", "1,2\n#DIV/0!,2\n").rows())
                .hasMessageContainingAll("line 2", "#DIV/0!");
    }
}
