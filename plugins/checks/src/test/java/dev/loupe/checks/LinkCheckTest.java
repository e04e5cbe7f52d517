package dev.loupe.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LinkCheckTest extends ChecksContract {
    LinkCheckTest() {
        super("links");
    }

    @Test
    void aStretchThatHangsOnAFewLandmarksIsDoubted() {
        assertThat(findings(new Gallery().withTracks((keyframe, point) -> keyframe < 9 || point % 150 == 0 ? 0 : 1)))
                .containsExactly("weak-link in frames 9 to 11");
        assertThat(findings(new Gallery().withTracks((keyframe, point) -> keyframe < 9 || point % 10 == 0 ? 0 : 1)))
                .isEmpty();
    }

    @Test
    void landmarksWithTwoViewsCarryNoScale() {
        assertThat(findings(new Gallery().withTracks((keyframe, point) -> (keyframe + point % 2) / 2)))
                .containsExactly("weak-link in frames 0 to 11");
    }
}
