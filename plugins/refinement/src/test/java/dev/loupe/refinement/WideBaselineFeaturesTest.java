package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Vec3;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WideBaselineFeaturesTest {
    private final Samples samples = new Samples(1);

    @Test
    void inAMapOfTwoCamerasEachKeyframeGainsBearingsWithItsOwnDistortion() {
        StatefulMapStore store = new StatefulMapStore(new MetricStore());
        List<LensBend> bends = List.of(new LensBend(0.05), new LensBend(-0.03));
        for (int id = 0; id < bends.size(); id++) {
            store.useCamera(KeyframeCamera.of(id, Optional::empty).withBend(bends.get(id)));
            store.startMap(Samples.frame(id), samples.features(2));
        }
        Features found = Samples.features(List.of(new Vec3(3, 2, 5)), samples.descriptors(1));
        Descriptor descriptor = (image, keypoints) -> samples.descriptors(keypoints.size());
        WideBaselineFeatures wide = new WideBaselineFeatures(
                (image, mask) -> found.keypoints(),
                descriptor,
                (queries, among, gate) -> Matches.NONE,
                descriptor,
                store);
        for (int id = 0; id < bends.size(); id++) {
            int added = wide.attach(id, Samples.frame(id), found).orElseThrow().first();
            Vec3 bearing = store.keyframe(id).features().bearing(added);
            assertThat(bearing.distanceTo(bends.get(id).apply(found.bearing(0))))
                    .isLessThan(1e-6);
            assertThat(bearing.distanceTo(bends.get(1 - id).apply(found.bearing(0))))
                    .isGreaterThan(0.01);
        }
    }
}
