package dev.loupe.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UncertaintyCheckTest extends ChecksContract {
    UncertaintyCheckTest() {
        super("uncertainty");
    }

    @Test
    void aPathThatIsShortForTheScenesRangeIsDoubted() {
        assertThat(findings(new Gallery())).isEmpty();
        assertThat(findings(new Gallery().along(keyframe -> Gallery.at(0.03 * keyframe))))
                .containsExactly("weakly-determined in frames 0 to 11");
    }

    @Test
    void aLooseEndDoesNotCondemnTheRest() {
        assertThat(findings(new Gallery().withTracks((keyframe, point) -> keyframe < 10 || point % 220 == 0 ? 0 : 1)))
                .containsExactly("weakly-determined in frames 10 to 11");
    }
}
