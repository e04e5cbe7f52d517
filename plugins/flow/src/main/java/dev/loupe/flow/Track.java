package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import org.jspecify.annotations.Nullable;

/** A corner that is being followed. Its depth is an inverse range from the reference keyframe, with an uncertainty. */
final class Track {
    /** Its feature in the reference keyframe. */
    int feature;

    /** Whether it had a landmark there; if the mapper has taken that away, the track was wrong. */
    boolean mapped;

    /** Whether it stands for one match by descriptor, which helps to pose one frame and is not followed further. */
    boolean matched;

    Vec3 origin = Vec3.NONE;
    double sigma;
    double inverseRange;
    double uncertainty;

    /** The inverse range with the last frame's evidence added. */
    double likelyInverseRange;

    /** Where the last posed frame showed it. */
    Observation last;

    @Nullable
    Patch patch;

    Track(int feature, double x, double y, Vec3 bearing) {
        this.feature = feature;
        last = new Observation(this, x, y, bearing);
    }

    /** The direction in which a camera sees it, if it has some inverse range. */
    Vec3 rayIn(Pose cameraFromKeyframe, double inverse) {
        return cameraFromKeyframe
                .rotation()
                .apply(origin)
                .plus(cameraFromKeyframe.translation().times(inverse));
    }
}
