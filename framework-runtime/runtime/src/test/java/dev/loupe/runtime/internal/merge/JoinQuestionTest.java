package dev.loupe.runtime.internal.merge;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import java.util.List;
import org.junit.jupiter.api.Test;

class JoinQuestionTest {
    /** Landmark n is seen by keyframe 1 as feature 10 + n. The union names a landmark 100 * keyframe + feature. */
    private static final MapView MAP = Reflection.newProxy(MapView.class, (proxy, method, arguments) -> {
        int first = (Integer) arguments[0];
        return switch (method.getName()) {
            case "observer" -> 1;
            case "observedFeature" -> 10 + first;
            default -> 100 * first + (Integer) arguments[1];
        };
    });

    @Test
    void anAnswerComesBackWithTheUnionsKeyframesAndLandmarks() {
        Similarity pose = new Similarity(Rotation.IDENTITY, new Vec3(1, 2, 3), 4);
        String answer =
                JoinQuestion.answer(List.of(new Revisit(2, 0, pose, new int[] {3, 4}, new int[] {8, 9}, 1.5)), MAP);

        assertThat(JoinQuestion.revisitsIn(answer, MAP, new int[] {5, 6, 7}))
                .usingRecursiveComparison()
                .isEqualTo(List.of(new Revisit(7, 5, pose, new int[] {613, 614}, new int[] {8, 9}, 1.5)));
    }
}
