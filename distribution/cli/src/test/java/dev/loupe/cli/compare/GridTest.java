package dev.loupe.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class GridTest {
    @Test
    void aGridSplitsOnlyAtCommasOutsideJson() {
        assertThat(Grid.combinations(List.of("a=1,{\"b\": [1,2], \"c\": \"},\"}", "d=x", "a=3")))
                .containsExactly(
                        List.of("a=1", "d=x"),
                        List.of("a={\"b\": [1,2], \"c\": \"},\"}", "d=x"),
                        List.of("a=3", "d=x"));
    }
}
