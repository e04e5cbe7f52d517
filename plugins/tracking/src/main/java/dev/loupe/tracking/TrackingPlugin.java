package dev.loupe.tracking;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The mapper, keyframe policies and relocaliser that any tracker can use, and the tracker for saved maps. */
public final class TrackingPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                WindowedMapper.class,
                Localizer.class,
                PlaceRelocalizer.class,
                MotionKeyframePolicy.class,
                IntervalKeyframePolicy.class);
    }
}
